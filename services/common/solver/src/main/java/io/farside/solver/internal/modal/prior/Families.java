package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.modal.prior.Part.Prior;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.modal.prior.Periodogram.Bin;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The shapes that signal and noise may take, their priors and their starting points. Every prior is set relative to the
 * data and the box, so that nothing depends on units. Wavenumbers are in whole ratios, so limits on them are
 * kept just off those, where rounding would decide.
 */
final class Families {
    /** A prior does not expect a hidden field much more than a hundred times stronger than its data. */
    private static final double LEAST_EXPECTED_SQUARED_GAIN = 1e-4;

    /** Where a few samples cannot tell fine detail from noise, this share of their power is expected to be noise. */
    private static final double TYPICAL_NOISE = 1e-3;

    private final PeriodogramBins bins;
    private final int dimensions;
    private final double fundamental;
    private final double spacing;
    private final double blur;
    private final double highest;

    /** Below this wavenumber a mismatch is hardly amplified, and is better kept as signal than taken out with it. */
    private final double amplifiedFrom;

    private final boolean amplifiesMismatch;
    private final double noiseLevel;
    private final Bin strongest;
    private final double signalLevel;
    private final double visibleUpTo;

    Families(PeriodogramBins bins, Spectrum spectrum, double blur, DoubleUnaryOperator gain) {
        this.blur = blur;
        this.bins = bins;
        dimensions = spectrum.dimensions();
        fundamental = spectrum.fundamental();
        spacing = spectrum.finestSpacing();
        highest = bins.wavenumbers[bins.size() - 1];
        double amplifying = gain.applyAsDouble(0) / 100;
        int first = 0;
        while (first < bins.size() - 1 && gain.applyAsDouble(bins.wavenumbers[first]) >= amplifying) {
            first++;
        }
        amplifiedFrom = bins.wavenumbers[first];
        amplifiesMismatch = gain.applyAsDouble(highest) < 3e-4 * gain.applyAsDouble(0);
        noiseLevel = bins.quantile(above(highest / 2.001), 0.5, i -> {
            double power = typicalPower(i);
            return Math.max(power - bins.known[i], power / 100);
        });
        strongest = bins.strongest();
        double strongestGain = LEAST_EXPECTED_SQUARED_GAIN;
        for (int i = bins.firstFrom(strongest.wavenumber()); i < bins.size(); i++) {
            strongestGain = Math.max(strongestGain, bins.squaredGains[i]);
        }
        signalLevel = strongest.power() / 3 / strongestGain;
        int last = bins.size() - 1;
        while (last > 0 && !standsOut(last)) {
            last--;
        }
        visibleUpTo = bins.wavenumbers[last];
    }

    /** The variance of which a bin's power is the median, by Wilson and Hilferty's approximation. */
    private double typicalPower(int bin) {
        double root = 1 - 2 / (9 * Math.max(bins.counts[bin], 1));
        return bins.powers[bin] / (root * root * root);
    }

    private IntPredicate above(double wavenumber) {
        int first = bins.firstFrom(wavenumber);
        return i -> i >= first;
    }

    private boolean standsOut(int bin) {
        return bins.powers[bin] > (noiseLevel + bins.known[bin]) * (3 + 20 / bins.counts[bin])
                && bins.squaredGains[bin] * signalLevel > bins.powers[bin] / 1e3;
    }

    /** Starts a noise part under most of the data, since signal can only add to it. */
    private Part underData(Part part, IntPredicate where) {
        double[] unit = part.with(0, 0).logs(bins.wavenumbers);
        double level = bins.quantile(where, 0.3, i -> Elementary.log(bins.powers[i]) - unit[i]);
        double[] means = part.means().clone();
        means[0] = level;
        return new Part(part.role(), -1, part.shape(), part.cost(), means, part.spreads(), part.values())
                .with(0, level);
    }

    Part white(double cost) {
        double meanPower = Dense.dot(bins.counts, bins.powers) / Dense.sum(bins.counts);
        Prior level = new Prior(Math.log(Math.min(noiseLevel, TYPICAL_NOISE * meanPower)), 2.5);
        return Part.of(Role.WHITE_NOISE, new SpectralCurve.Flat(), cost, level).at(Math.log(noiseLevel));
    }

    /** Noise blurred over about {@code cells} samples. */
    Part correlated(double cells) {
        Part part = Part.of(
                Role.CORRELATED_NOISE,
                new SpectralCurve.Matern(0.5),
                5,
                new Prior(0, 4),
                new Prior(-Math.log(spacing), 0.5),
                new Prior(2, 2));
        return underData(part.with(1, -Math.log(cells * spacing)).with(2, 3), above(0));
    }

    /** The power-law tail that a kink or a jump at a misstated edge leaves, which no gain could have let through. */
    Part mismatch() {
        Part part = Part.of(
                Role.MISMATCH,
                new SpectralCurve.Above(amplifiedFrom, new SpectralCurve.Matern(0.5)),
                12,
                new Prior(0, 4),
                new Prior(Math.log(3 * fundamental), 1),
                new Prior(0.4, 0.6));
        return underData(part, above(highest / 4.001));
    }

    /**
     * Stripes that vary along one axis, and the mismatch of an edge across it; or nothing, if the modes that they would
     * reach are no stronger than others.
     */
    List<Part> directional(int axis, double[] expected) {
        double[] shares = bins.stripeShares[axis];
        IntPredicate reached = i -> shares[i] > 1.5;
        if (IntStream.range(0, bins.size()).filter(reached).count() < 4
                || bins.quantile(reached, 0.6, i -> bins.powers[i] / expected[i]) < 1.3) {
            return List.of();
        }
        // The finest scales, which the hidden field reaches least, fix the level: a field that varies mostly along one
        // axis must not pass for stripes.
        IntPredicate finest = reached.and(above(bins.quantile(reached, 0.7, i -> bins.wavenumbers[i])));
        Prior level = new Prior(Math.log(bins.quantile(finest, 0.5, i -> typicalPower(i) / shares[i])), 0.1);
        Part stripes = Part.of(Role.STRIPES, new SpectralCurve.Flat(), 5, level).along(axis);
        if (!amplifiesMismatch()) {
            return List.of(stripes);
        }
        SpectralCurve falling = new SpectralCurve.Above(
                amplifiedFrom, new SpectralCurve.PowerLaw(bins.quantile(finest, 0.5, i -> bins.wavenumbers[i])));
        return List.of(
                stripes,
                Part.of(Role.EDGE_MISMATCH, falling, 12, level, new Prior(3, 0.3))
                        .along(axis));
    }

    /** Without a range of modes that the gain has all but removed, a mismatch cannot be told from signal. */
    boolean amplifiesMismatch() {
        return amplifiesMismatch;
    }

    private Prior corner() {
        return new Prior(Math.log(2 * fundamental) * 0.7 + Math.log(visibleUpTo) * 0.3, 1.2);
    }

    private Part matern(double cost, Prior level, Prior corner) {
        return Part.of(Role.SIGNAL, new SpectralCurve.Matern(dimensions / 2.0), cost, level, corner, new Prior(1, 1.3));
    }

    /** Starting points for a spectrum that falls from k = 0. */
    List<Part> falling() {
        Part part = matern(0, new Prior(Math.log(signalLevel), 3.5), corner());
        List<Part> starts = new ArrayList<>();
        for (double level : new double[] {Math.log(signalLevel), Math.log(strongest.signalIfNoiseless())}) {
            for (double corner = fundamental; corner < 1.999 * (visibleUpTo + fundamental); corner *= 2) {
                starts.add(part.at(level, Math.log(corner), 0));
                starts.add(part.at(level, Math.log(corner), 2));
            }
        }
        return starts;
    }

    /** A smooth field with a weaker, rougher one on top, such as a hill with a step in it. */
    List<Part> twoScales(Part falling) {
        double corner = Math.log(Math.max(visibleUpTo / 3, 2 * fundamental));
        double level = falling.log(Math.exp(corner));
        Part rough = matern(1, new Prior(Math.log(signalLevel) - 5, 3.5), new Prior(corner, 1));
        return List.of(falling.with(2, Math.max(falling.values()[2], 1.5)), rough.with(0, level));
    }

    List<Part> shelf(Part falling) {
        Part part = Part.of(
                Role.SIGNAL,
                new SpectralCurve.Shelf(),
                1.5,
                new Prior(Math.log(signalLevel), 3.5),
                corner(),
                new Prior(Math.log(4), 0.8));
        return List.of(part.at(falling.log(visibleUpTo / 3), Math.log(0.8 * visibleUpTo), Math.log(5)));
    }

    /** A peak, narrow or wide, where the data most exceeds what a model expects, over a weaker falling spectrum. */
    List<List<Part>> rings(Part falling, double[] expected) {
        Bin peak = null;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < bins.size(); i++) {
            double excess = bins.counts[i] * (bins.powers[i] / expected[i] - 1);
            if (excess > most && standsOut(i)) {
                peak = bins.list.get(i);
                most = excess;
            }
        }
        return peak == null
                ? List.of()
                : List.of(ring(peak, fundamental / 6, falling), ring(peak, peak.wavenumber() / 6, falling));
    }

    private List<Part> ring(Bin peak, double width, Part falling) {
        double centre = peak.wavenumber();
        Part ring = Part.of(
                        Role.SIGNAL,
                        new SpectralCurve.Ring(blur),
                        3,
                        new Prior(Math.log(signalLevel), 3.5),
                        new Prior(Math.log(8 * fundamental), 1.3),
                        new Prior(Math.log(fundamental), 1.8),
                        new Prior(1, 1.3))
                .at(Math.log(peak.power() / peak.squaredGain()), Math.log(centre), Math.log(width), 1.5);
        double[] logs = falling.logs(bins.wavenumbers);
        double excess = bins.quantile(
                above(1.999 * centre).negate(),
                0.5,
                i -> Elementary.log(bins.list.get(i).signalIfNoiseless()) - logs[i]);
        double level = falling.values()[0] + Math.min(excess - 2, 0);
        return List.of(
                ring,
                matern(0, new Prior(Math.min(level, Math.log(signalLevel)), 3.5), corner())
                        .at(level, falling.values()[1], falling.values()[2]));
    }

    /** A free factor on the signal, with knots {@code step} apart in the logarithm of the wavenumber. */
    Part signalFactor(double step) {
        return factor(Role.SIGNAL_FACTOR, 1.3 * visibleUpTo, step, 1.5);
    }

    /** A free factor on noise that is not white, for cameras whose filters have ripples and zeros. */
    Part noiseFactor() {
        return factor(Role.NOISE_FACTOR, highest, 0.2, 1);
    }

    private Part factor(Role role, double upTo, double step, double spread) {
        double knee = Math.max(4 * fundamental, 1.5 * blur / step);
        double span = Math.log(1 + upTo / knee);
        double spaced = Math.max(step, span / 40);
        Prior[] priors = new Prior[(int) (span / spaced) + 2];
        Arrays.fill(priors, new Prior(0, spread));
        return Part.of(role, new SpectralCurve.Spline(knee, spaced, priors.length), 1, priors);
    }
}
