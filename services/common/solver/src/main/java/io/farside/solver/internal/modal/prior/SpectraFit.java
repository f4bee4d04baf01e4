package io.farside.solver.internal.modal.prior;

import static java.util.Objects.requireNonNull;

import io.farside.solver.internal.modal.prior.Candidate.Fitted;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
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
    private final List<Fitted> fitted = new ArrayList<>();
    private @Nullable Fitted leader;

    private SpectraFit(PeriodogramBins bins, Spectrum spectrum, double blur, DoubleUnaryOperator gain) {
        this.bins = bins;
        families = new Families(bins, spectrum, blur, gain);
        starts = new Starts(bins, families.falling());
        boolean amplifies = gain.applyAsDouble(spectrum.highestWavenumber()) < gain.applyAsDouble(0) / 2;
        plausibility = new Plausibility(bins, spectrum.finestSpacing(), amplifies);
    }

    /** Fits the spectra; {@code gain} gives a typical gain at each wavenumber. */
    public static PowerSpectra fit(Periodogram periodogram, NoisePrior prior, DoubleUnaryOperator gain) {
        Spectrum spectrum = periodogram.modes().spectrum();
        PeriodogramBins bins = periodogram.bins(prior.floor(), prior.stated());
        if (bins.size() == 0) {
            return PowerSpectra.broad(spectrum, prior.floor(), prior.floor() + prior.stated());
        }
        SpectraFit fit = new SpectraFit(bins, spectrum, periodogram.blur(), gain);
        fit.search(prior, spectrum.dimensions());
        Fitted best = requireNonNull(fit.leader);
        double coarse = COARSE_FLOOR * bins.strongest().power();
        if (fit.plausibility.misfit(best) > 2
                && prior.floor() < coarse
                && Terms.of(best.parts(), new double[] {spectrum.highestWavenumber()})
                                .noise(0)
                        < coarse) {
            return fit(periodogram, prior.atLeast(2 * coarse), gain);
        }
        return new Average(spectrum, prior.floor() + prior.stated(), periodogram.referenceGain(), gain).of(fit.fitted);
    }

    private void search(NoisePrior prior, int dimensions) {
        Part white = families.white(prior.stated() > 0 ? COST_OF_UNSTATED_NOISE * (prior.shaped() ? 1 : 100) : 0);
        Fitted plain = fitFalling(List.of(white));
        if (prior.stated() > 0) {
            plain = better(plain, fitFalling(List.of()));
        } else if (white.values()[0] > white.means()[0] + 1) {
            Fitted quiet = fitFalling(List.of(white.at(white.means())));
            if (quiet.logEvidence() > plain.logEvidence() - 10
                    && Math.abs(quiet.logEvidence() - plain.logEvidence()) > 0.1) {
                varySignal(quiet);
            }
        }
        boolean enough = Dense.sum(bins.counts) >= FEWEST_FOR_NOISE_SHAPES;
        int stripeAxes = enough && prior.gridded() ? dimensions : 0;
        varySignal(withDirectional(plain, stripeAxes, prior));
        if (!enough || !prior.shaped()) {
            return;
        }
        Part faint = white.with(0, white.values()[0] - 2);
        Fitted shaped = families.amplifiesMismatch() ? fitFalling(List.of(faint, families.mismatch())) : plain;
        if (prior.gridded()) {
            shaped = better(shaped, fitFalling(List.of(faint, families.correlated(0.7))));
            shaped = better(shaped, fitFalling(List.of(faint, families.correlated(1.6))));
        }
        if (shaped.logEvidence() > plain.logEvidence()) {
            shaped = withDirectional(shaped, stripeAxes, prior);
            varySignal(better(shaped, fit(join(shaped.parts(), List.of(families.noiseFactor())))));
        }
    }

    private Fitted fitFalling(List<Part> noise) {
        return fit(join(List.of(starts.likeliest(noise)), noise));
    }

    private Fitted withDirectional(Fitted base, int axes, NoisePrior prior) {
        Fitted best = base;
        for (int axis = 0; axis < axes; axis++) {
            List<Part> without = best.parts();
            for (Part part : families.directional(axis, expected(best))) {
                if (prior.shaped() || part.role() == Role.STRIPES) {
                    best = better(best, fit(join(without, List.of(part))));
                }
            }
        }
        return best;
    }

    private void varySignal(Fitted base) {
        Part falling = base.parts().get(0);
        List<Part> noise =
                base.parts().stream().filter(part -> !part.role().isSignal()).toList();
        Fitted best = better(base, fit(join(families.twoScales(falling), noise)));
        best = better(best, fit(join(families.shelf(falling), noise)));
        for (List<Part> ring : families.rings(falling, expected(base))) {
            best = better(best, fit(join(ring, noise)));
        }
        fit(join(best.parts(), List.of(families.signalFactor(0.4))));
        fit(join(best.parts(), List.of(families.signalFactor(0.1))));
    }

    /** Each bin's variance, stripes apart. */
    private double[] expected(Fitted model) {
        Terms terms = model.terms();
        double[] expected = new double[bins.size()];
        for (int i = 0; i < expected.length; i++) {
            expected[i] = bins.known[i] + bins.squaredGains[i] * terms.signal[i] + terms.noise(i);
        }
        return expected;
    }

    private Fitted fit(List<Part> parts) {
        Fitted likeliest =
                new Candidate(bins, parts).fit(leader == null ? Double.POSITIVE_INFINITY : leader.fullCost());
        Fitted result = likeliest.lessLikelyBy(plausibility.cost(likeliest));
        fitted.add(result);
        leader = leader == null ? result : better(leader, result);
        return result;
    }

    private static Fitted better(Fitted first, Fitted second) {
        return second.logEvidence() > first.logEvidence() ? second : first;
    }

    private static List<Part> join(List<Part> first, List<Part> second) {
        List<Part> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
