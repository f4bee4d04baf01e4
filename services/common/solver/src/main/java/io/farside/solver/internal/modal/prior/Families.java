package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.modal.prior.Part.Prior;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.modal.prior.SpectralCurve.Above;
import io.farside.solver.internal.modal.prior.SpectralCurve.Flat;
import io.farside.solver.internal.modal.prior.SpectralCurve.Matern;
import io.farside.solver.internal.modal.prior.SpectralCurve.PowerLaw;
import io.farside.solver.internal.modal.prior.SpectralCurve.Ring;
import io.farside.solver.internal.modal.prior.SpectralCurve.Shelf;
import io.farside.solver.internal.modal.prior.SpectralCurve.Spline;
import io.farside.solver.internal.numeric.Elementary;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The shapes that signal and noise may take, their priors and their starting points. Every prior is set relative to the
 * data and the box, so that nothing depends on units. Wavenumbers are in whole ratios, so limits on them are
 * kept just off those, where rounding would decide. The values of the constants, priors and starts are empirical.
 */
final class Families {
    /** A prior does not expect a hidden field much more than a hundred times stronger than its data. */
    private static final double LEAST_EXPECTED_SQUARED_GAIN = 1e-4;

    /** Where a few samples cannot tell fine detail from noise, this share of their power is expected to be noise. */
    private static final double TYPICAL_NOISE = 1e-3;

    private static final double AMPLIFIED = 100; // An error is amplified where the gain has fallen by this
    private static final double REMOVED = 3e-4; // A mode with this share of the gain holds hardly any signal
    private static final double UPPER_HALF = 2.001; // White noise is read from highest / this up
    private static final double UPPER_THREE_QUARTERS = 4.001; // And a mismatch from highest / this up
    private static final double OCTAVE = 1.999;
    private static final double MOST_KNOWN = 100; // Known noise leaves at least 1 / this of a bin's power
    private static final double PEAK_OVER_LEVEL = 3; // The strongest bin overstates the signal's level
    private static final double CLEAR_OF_NOISE = 3; // A bin stands out at this many times the noise,
    private static final double CHANCE_MARGIN = 20; // plus this over its count, since small bins scatter,
    private static final double MOST_OVER_SIGNAL = 1e3; // unless it is this far above what the gain lets through
    private static final double UNDER_DATA = 0.3; // The quantile of the data at which a noise part starts
    private static final double REACHED_SHARE = 1.5; // Stripes reach a bin that takes this much of them
    private static final int FEWEST_REACHED = 4; // They are tried if so many bins are reached,
    private static final double REACHED_QUANTILE = 0.6; // and this quantile of those
    private static final double REACHED_EXCESS = 1.3; // is this many times what is expected
    private static final double FINEST_QUANTILE = 0.7; // The reached bins above this are the finest
    private static final double AMONG_FINEST = 0.85; // Their middle, as a share of the highest wavenumber along an axis
    private static final double BEYOND_VISIBLE = 1.3; // How far the signal's spline runs past what stands out
    private static final int MOST_KNOT_STEPS = 40; // Bounds a spline's parameters, and so the work

    // How unlikely each part is beforehand, in nats. A falling signal costs nothing.
    private static final double COST_OF_SECOND_SCALE = 1;
    private static final double COST_OF_SPLINE = 1;
    private static final double COST_OF_SHELF = 1.5;
    private static final double COST_OF_RING = 3;
    private static final double COST_OF_SHARED_NOISE = 5;
    private static final double COST_OF_MISMATCH = 12;

    private static final double LEVEL_SPREAD = 3.5; // Of a signal's log level
    private static final Prior NOISE_LEVEL = new Prior(0, 4); // Its mean is set by underData
    private static final Prior TAIL_POWER = new Prior(1, 1.3); // Of a Matérn spectrum or a ring

    private final PeriodogramBins bins;
    private final int dimensions;
    private final double fundamental;
    private final double spacing;
    private final double blur;
    private final double highest;

    /** Below this wavenumber a mismatch is hardly amplified, and is better kept as signal than taken out with it. */
    private final double amplifiedFrom;

    /** Without a range of modes that the gain has all but removed, a mismatch cannot be told from signal. */
    final boolean amplifiesMismatch;

    private final double noiseLevel;
    private final double signalLevel;
    private final Prior level;
    private final Prior corner;
    private final double visibleUpTo;

    /** @param quiet whether to take the noise as no more than typical, whatever the finest modes hold */
    Families(PeriodogramBins bins, Spectrum spectrum, double blur, DoubleUnaryOperator gain, boolean quiet) {
        this.blur = blur;
        this.bins = bins;
        dimensions = spectrum.dimensions();
        fundamental = spectrum.fundamental();
        spacing = spectrum.finestSpacing();
        highest = bins.wavenumbers[bins.size() - 1];
        double amplifying = gain.applyAsDouble(0) / AMPLIFIED;
        int first = 0;
        while (first < bins.size() - 1 && gain.applyAsDouble(bins.wavenumbers[first]) >= amplifying) {
            first++;
        }
        amplifiedFrom = bins.wavenumbers[first];
        amplifiesMismatch = gain.applyAsDouble(highest) < REMOVED * gain.applyAsDouble(0);
        double finest = bins.quantile(above(highest / UPPER_HALF), 0.5, i -> {
            double power = typicalPower(i);
            return Math.max(power - bins.known[i], power / MOST_KNOWN);
        });
        noiseLevel = quiet ? Math.min(finest, TYPICAL_NOISE * bins.meanPower()) : finest;
        int strongest = bins.strongest();
        double strongestGain = LEAST_EXPECTED_SQUARED_GAIN;
        for (int i = bins.firstFrom(bins.wavenumbers[strongest]); i < bins.size(); i++) {
            strongestGain = Math.max(strongestGain, bins.squaredGains[i]);
        }
        signalLevel = bins.powers[strongest] / PEAK_OVER_LEVEL / strongestGain;
        int last = bins.size() - 1;
        while (last > 0 && !standsOut(last)) {
            last--;
        }
        visibleUpTo = bins.wavenumbers[last];
        level = new Prior(Math.log(signalLevel), LEVEL_SPREAD);
        corner = new Prior(Math.log(2 * fundamental) * 0.7 + Math.log(visibleUpTo) * 0.3, 1.2);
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
        return bins.powers[bin] > (noiseLevel + bins.known[bin]) * (CLEAR_OF_NOISE + CHANCE_MARGIN / bins.counts[bin])
                && bins.squaredGains[bin] * signalLevel > bins.powers[bin] / MOST_OVER_SIGNAL;
    }

    /** Starts a noise part under most of the data, since signal can only add to it. */
    private Part underData(Part part, IntPredicate where) {
        double[] unit = part.with(0, 0).logs(bins.wavenumbers);
        double[] means = part.means().clone();
        means[0] = bins.quantile(where, UNDER_DATA, i -> Elementary.log(bins.powers[i]) - unit[i]);
        return new Part(part.role(), -1, part.shape(), part.cost(), means, part.spreads(), part.values())
                .with(0, means[0]);
    }

    Part white(double cost) {
        Prior variance = new Prior(Math.log(Math.min(noiseLevel, TYPICAL_NOISE * bins.meanPower())), 2.5);
        return Part.of(Role.WHITE_NOISE, new Flat(), cost, variance).at(Math.log(noiseLevel));
    }

    /** Noise blurred over about {@code cells} samples. */
    Part correlated(double cells) {
        Prior atSpacing = new Prior(-Math.log(spacing), 0.5);
        Prior power = new Prior(2, 2);
        Part part =
                Part.of(Role.CORRELATED_NOISE, new Matern(0.5), COST_OF_SHARED_NOISE, NOISE_LEVEL, atSpacing, power);
        return underData(part.at(0, -Math.log(cells * spacing), 3), above(0));
    }

    /** The power-law tail that a kink or a jump at a misstated edge leaves, which no gain could have let through. */
    Part mismatch() {
        SpectralCurve tail = new Above(amplifiedFrom, new Matern(0.5));
        Prior lowCorner = new Prior(Math.log(3 * fundamental), 1);
        Prior power = new Prior(0.4, 0.6);
        Part part = Part.of(Role.MISMATCH, tail, COST_OF_MISMATCH, NOISE_LEVEL, lowCorner, power);
        return underData(part, above(highest / UPPER_THREE_QUARTERS));
    }

    /**
     * Stripes that vary along one axis, and the mismatch of an edge across it; or nothing, if the modes that they would
     * reach are no stronger than others.
     */
    List<Part> directional(int axis, double[] expected) {
        double[] shares = bins.stripeShares[axis];
        IntPredicate reached = i -> shares[i] > REACHED_SHARE;
        if (IntStream.range(0, bins.size()).filter(reached).count() < FEWEST_REACHED
                || bins.quantile(reached, REACHED_QUANTILE, i -> bins.powers[i] / expected[i]) < REACHED_EXCESS) {
            return List.of();
        }
        // The finest scales, which the hidden field reaches least, fix the level: a field that varies mostly along one
        // axis must not pass for stripes.
        IntPredicate finest = reached.and(above(bins.quantile(reached, FINEST_QUANTILE, i -> bins.wavenumbers[i])));
        Prior pinned = new Prior(Math.log(bins.quantile(finest, 0.5, i -> typicalPower(i) / shares[i])), 0.1);
        Part stripes = Part.of(Role.STRIPES, new Flat(), COST_OF_SHARED_NOISE, pinned);
        SpectralCurve tail = new PowerLaw(bins.quantile(finest, 0.5, i -> bins.wavenumbers[i]));
        Prior exponent = new Prior(3, 0.3);
        Part edge = Part.of(Role.EDGE_MISMATCH, new Above(amplifiedFrom, tail), COST_OF_MISMATCH, pinned, exponent);
        return amplifiesMismatch ? List.of(stripes.along(axis), edge.along(axis)) : List.of(stripes.along(axis));
    }

    /** What a field that varies mostly along one axis leaves in the modes of these stripes. Unlike theirs, it falls. */
    Part grain(Part stripes) {
        SpectralCurve falling = new PowerLaw(AMONG_FINEST * Math.PI / spacing);
        return Part.of(Role.STRIPES, falling, 0, new Prior(stripes.means()[0], 2), new Prior(5, 1))
                .along(stripes.axis());
    }

    private Part matern(double cost, double logLevel, Prior ownCorner) {
        Prior ownLevel = new Prior(logLevel, LEVEL_SPREAD);
        return Part.of(Role.SIGNAL, new Matern(dimensions / 2.0), cost, ownLevel, ownCorner, TAIL_POWER);
    }

    /** Starting points for a spectrum that falls from k = 0. */
    List<Part> falling() {
        Part part = matern(0, level.mean(), corner);
        List<Part> starts = new ArrayList<>();
        for (double logLevel : new double[] {level.mean(), Math.log(bins.signalIfNoiseless(bins.strongest()))}) {
            for (double k = fundamental; k < OCTAVE * (visibleUpTo + fundamental); k *= 2) {
                starts.add(part.at(logLevel, Math.log(k), 0));
                starts.add(part.at(logLevel, Math.log(k), 2));
            }
        }
        return starts;
    }

    /** A smooth field with a weaker, rougher one on top, such as a hill with a step in it. */
    List<Part> twoScales(Part falling) {
        Prior fineCorner = new Prior(Math.log(Math.max(visibleUpTo / 3, 2 * fundamental)), 1);
        Part rough = matern(COST_OF_SECOND_SCALE, level.mean() - 5, fineCorner);
        Part smooth = falling.with(2, Math.max(falling.values()[2], 1.5));
        return List.of(smooth, rough.with(0, falling.log(Math.exp(fineCorner.mean()))));
    }

    List<Part> shelf(Part falling) {
        Prior steepness = new Prior(Math.log(4), 0.8);
        Part part = Part.of(Role.SIGNAL, new Shelf(), COST_OF_SHELF, level, corner, steepness);
        return List.of(part.at(falling.log(visibleUpTo / 3), Math.log(0.8 * visibleUpTo), Math.log(5)));
    }

    /** A peak, narrow or wide, where the data most exceeds what a model expects, over a weaker falling spectrum. */
    List<List<Part>> rings(Part falling, double[] expected) {
        return IntStream.range(0, bins.size())
                .filter(this::standsOut)
                .boxed()
                .max(Comparator.comparingDouble(i -> bins.counts[i] * (bins.powers[i] / expected[i] - 1)))
                .map(peak -> rings(falling, peak))
                .orElse(List.of());
    }

    private List<List<Part>> rings(Part falling, int peak) {
        double k = bins.wavenumbers[peak];
        Prior centre = new Prior(Math.log(8 * fundamental), 1.3);
        Prior width = new Prior(Math.log(fundamental), 1.8);
        Part narrow = Part.of(Role.SIGNAL, new Ring(blur), COST_OF_RING, level, centre, width, TAIL_POWER)
                .at(Math.log(bins.powers[peak] / bins.squaredGains[peak]), Math.log(k), Math.log(fundamental / 6), 1.5);
        double[] logs = falling.logs(bins.wavenumbers);
        IntPredicate around = above(OCTAVE * k).negate();
        double excess = bins.quantile(around, 0.5, i -> Elementary.log(bins.signalIfNoiseless(i)) - logs[i]);
        double lowered = falling.values()[0] + Math.min(excess - 2, 0);
        Part under = matern(0, Math.min(lowered, level.mean()), corner)
                .at(falling.values())
                .with(0, lowered);
        return List.of(List.of(narrow, under), List.of(narrow.with(2, Math.log(k / 6)), under));
    }

    /** A free factor on the signal, with knots {@code step} apart in the logarithm of the wavenumber. */
    Part signalFactor(double step) {
        return factor(Role.SIGNAL_FACTOR, BEYOND_VISIBLE * visibleUpTo, step, new Prior(0, 1.5));
    }

    /** A free factor on noise that is not white, for cameras whose filters have ripples and zeros. */
    Part noiseFactor() {
        return factor(Role.NOISE_FACTOR, highest, 0.2, new Prior(0, 1));
    }

    private Part factor(Role role, double upTo, double step, Prior knot) {
        double knee = Math.max(4 * fundamental, 1.5 * blur / step);
        double span = Math.log(1 + upTo / knee);
        double spaced = Math.max(step, span / MOST_KNOT_STEPS);
        Prior[] priors = new Prior[(int) (span / spaced) + 2];
        Arrays.fill(priors, knot);
        return Part.of(role, new Spline(knee, spaced, priors.length), COST_OF_SPLINE, priors);
    }
}
