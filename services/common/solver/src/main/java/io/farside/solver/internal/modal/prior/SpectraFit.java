package io.farside.solver.internal.modal.prior;

import static java.util.Objects.requireNonNull;

import io.farside.solver.internal.modal.prior.Candidate.Fitted;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits several models of signal and noise to a periodogram, and averages them by their evidence. */
public final class SpectraFit {
    /** What it costs, in nats, to find more noise than the user stated. */
    private static final double COST_OF_UNSTATED_NOISE = 6;

    /**
     * Data without noise shows its grid's own errors, which no model fits. They are then hidden under a floor of this
     * share of the strongest mode, so that they cannot decide between the models.
     */
    private static final double COARSE_FLOOR = 1e-10;

    /** Fewer degrees of freedom cannot tell one kind of noise from another. */
    private static final int FEWEST_FOR_NOISE_SHAPES = 16;

    /** With less of the gain left, what stands out at the finest waves is seldom the field, and harms most if taken for it. */
    private static final double COARSE_GAIN = 0.01;

    /** So few degrees of freedom may all be signal. If this share of them seems noise, the search is made again without it. */
    private static final int FEW = 2000;

    private static final double LOUD = 0.2;

    /** A blank scene does show only noise, so that search must win by this many nats. */
    private static final double COST_OF_QUIET = 6;

    // The values of these are empirical.
    private static final double BENEFIT_OF_STRIPES = 3; // In nats, since stripes that are missed do more harm
    private static final double UNCHECKED = 100; // Unstated noise costs this much more if it could be signal
    private static final double AMPLIFYING = 2; // A gain that falls by this factor makes noise harmful
    private static final double FAR_FROM_PRIOR = 1; // A log noise level this high is also tried from its prior
    private static final double CONTENDING_NATS = 10; // That second fit is pursued if it trails by less,
    private static final double DISTINCT_NATS = 0.1; // unless it has come to the same place
    private static final double FAINTER = 2; // How far the log of white noise starts lower beside other noise
    private static final double[] NOISE_BLURS = {0.7, 1.6}; // Starts for correlated noise, in samples
    private static final double[] KNOT_STEPS = {0.4, 0.1}; // A coarse and a fine spline on the signal

    /**
     * What is known of the noise beforehand.
     *
     * @param floor a variance that rounding alone leaves in every mode; positive
     * @param stated the white noise's variance as the user gave it, or 0
     * @param gridded whether the samples lie in rows, along which they could share their noise
     * @param shaped whether noise may depend on the wavenumber, which takes a gain or another input to tell from signal
     */
    public record NoisePrior(double floor, double stated, boolean gridded, boolean shaped) {
        public NoisePrior atLeast(double least) {
            return new NoisePrior(Math.max(floor, least), stated, gridded, shaped);
        }

        public NoisePrior withoutShape() {
            return new NoisePrior(floor, stated, gridded, false);
        }
    }

    private final PeriodogramBins bins;
    private final Families families;
    private final Starts starts;
    private final Plausibility plausibility;
    private final boolean coarse;
    private final List<Fitted> fitted = new ArrayList<>();
    private @Nullable Fitted leader;

    private SpectraFit(PeriodogramBins bins, Spectrum spectrum, double blur, DoubleUnaryOperator gain, boolean quiet) {
        this.bins = bins;
        families = new Families(bins, spectrum, blur, gain, quiet);
        starts = new Starts(bins, families.falling());
        boolean amplifies = gain.applyAsDouble(spectrum.highestWavenumber()) < gain.applyAsDouble(0) / AMPLIFYING;
        coarse = isCoarse(spectrum, gain);
        plausibility = new Plausibility(bins, spectrum.finestSpacing(), amplifies, coarse);
    }

    /** Whether the signal may reach the finest waves along the grid, so that no mode is sure to be noise. */
    public static boolean isCoarse(Spectrum spectrum, DoubleUnaryOperator gain) {
        return gain.applyAsDouble(Math.PI / spectrum.finestSpacing()) > COARSE_GAIN * gain.applyAsDouble(0);
    }

    /** Fits the spectra; {@code gain} gives a typical gain at each wavenumber. */
    public static PowerSpectra fit(Periodogram periodogram, NoisePrior prior, DoubleUnaryOperator gain) {
        Spectrum spectrum = periodogram.modes.spectrum();
        PeriodogramBins bins = new PeriodogramBins(periodogram, prior.floor(), prior.stated());
        if (bins.size() == 0) {
            return PowerSpectra.broad(spectrum, prior.floor(), prior.floor() + prior.stated());
        }
        SpectraFit fit = new SpectraFit(bins, spectrum, periodogram.blur, gain, false);
        fit.search(prior, spectrum.dimensions());
        Fitted best = requireNonNull(fit.leader);
        double floor = COARSE_FLOOR * bins.powers[bins.strongest()];
        double[] finest = {spectrum.highestWavenumber()};
        if (fit.plausibility.misfit(best) > Plausibility.POOR_FIT
                && prior.floor() < floor
                && Terms.of(best.parts(), finest).noise(0) < floor) {
            return fit(periodogram, prior.atLeast(2 * floor), gain);
        }
        if (prior.stated() == 0
                && Dense.sum(bins.counts) < FEW
                && Terms.of(best.parts(), finest).noise(0) > LOUD * bins.meanPower()) {
            SpectraFit quiet = new SpectraFit(bins, spectrum, periodogram.blur, gain, true);
            quiet.varySignal(quiet.fitFalling(List.of(quiet.families.white(COST_OF_QUIET))));
            if (requireNonNull(quiet.leader).logEvidence() > best.logEvidence()) {
                fit.fitted.addAll(quiet.fitted);
            }
        }
        double known = prior.floor() + prior.stated();
        return new Average(spectrum, known, periodogram.binning.referenceGain(), gain).of(fit.fitted);
    }

    private void search(NoisePrior prior, int dimensions) {
        Part white = families.white(prior.stated() > 0 ? COST_OF_UNSTATED_NOISE * (prior.shaped() ? 1 : UNCHECKED) : 0);
        Fitted plain = fitFalling(List.of(white));
        if (prior.stated() > 0) {
            plain = better(plain, fitFalling(List.of()));
        } else if (white.values()[0] > white.means()[0] + FAR_FROM_PRIOR) {
            Fitted quiet = fitFalling(List.of(white.at(white.means())));
            if (quiet.logEvidence() > plain.logEvidence() - CONTENDING_NATS
                    && Math.abs(quiet.logEvidence() - plain.logEvidence()) > DISTINCT_NATS) {
                varySignal(quiet);
            }
        }
        boolean enough = Dense.sum(bins.counts) >= FEWEST_FOR_NOISE_SHAPES;
        int stripeAxes = enough && prior.gridded() ? dimensions : 0;
        varySignal(withDirectional(plain, stripeAxes, prior));
        if (!enough || !prior.shaped()) {
            return;
        }
        Part faint = white.with(0, white.values()[0] - FAINTER);
        Fitted shaped = families.amplifiesMismatch ? fitFalling(List.of(faint, families.mismatch())) : plain;
        for (int i = 0; prior.gridded() && i < NOISE_BLURS.length; i++) {
            shaped = better(shaped, fitFalling(List.of(faint, families.correlated(NOISE_BLURS[i]))));
        }
        if (shaped.logEvidence() > plain.logEvidence()) {
            shaped = withDirectional(shaped, stripeAxes, prior);
            varySignal(better(shaped, fit(shaped.parts(), List.of(families.noiseFactor()))));
        }
    }

    private Fitted fitFalling(List<Part> noise) {
        return fit(List.of(starts.likeliest(noise)), noise);
    }

    private Fitted withDirectional(Fitted base, int axes, NoisePrior prior) {
        Fitted best = base;
        for (int axis = 0; axis < axes; axis++) {
            List<Part> without = best.parts();
            for (Part part : families.directional(axis, expected(best))) {
                if (prior.shaped() || part.role() == Role.STRIPES) {
                    boolean spurious = coarse && part.role() == Role.STRIPES && isGrain(without, part);
                    best = spurious ? best : better(best, fit(without, List.of(part)));
                }
            }
        }
        return best;
    }

    /** Whether the field's own grain explains all that these stripes would. Neither model is a candidate for the result. */
    private boolean isGrain(List<Part> parts, Part stripes) {
        Fitted grain = joined(parts, List.of(families.grain(stripes))).fit(Double.POSITIVE_INFINITY);
        Fitted both = joined(grain.parts(), List.of(stripes)).fit(Double.POSITIVE_INFINITY);
        return both.logEvidence() + BENEFIT_OF_STRIPES < grain.logEvidence();
    }

    private void varySignal(Fitted base) {
        Part falling = base.parts().get(0);
        List<Part> noise =
                base.parts().stream().filter(part -> !part.role().isSignal()).toList();
        Fitted best = better(base, fit(families.twoScales(falling), noise));
        best = better(best, fit(families.shelf(falling), noise));
        for (List<Part> ring : families.rings(falling, expected(base))) {
            best = better(best, fit(ring, noise));
        }
        for (double step : KNOT_STEPS) {
            fit(best.parts(), List.of(families.signalFactor(step)));
        }
    }

    /** Each bin's variance, stripes apart. */
    private double[] expected(Fitted model) {
        Terms terms = model.terms();
        double[] expected = new double[bins.size()];
        Arrays.setAll(expected, i -> bins.known[i] + bins.squaredGains[i] * terms.signal[i] + terms.noise(i));
        return expected;
    }

    private Candidate joined(List<Part> some, List<Part> others) {
        return new Candidate(bins, Stream.concat(some.stream(), others.stream()).toList());
    }

    private Fitted fit(List<Part> some, List<Part> others) {
        Fitted likeliest = joined(some, others).fit(leader == null ? Double.POSITIVE_INFINITY : leader.fullCost());
        Fitted result = likeliest.lessLikelyBy(plausibility.cost(likeliest));
        fitted.add(result);
        leader = leader == null ? result : better(leader, result);
        return result;
    }

    private static Fitted better(Fitted first, Fitted second) {
        return second.logEvidence() > first.logEvidence() ? second : first;
    }
}
