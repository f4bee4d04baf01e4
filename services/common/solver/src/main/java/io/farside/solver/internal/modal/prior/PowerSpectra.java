package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Shells;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The variance of a mode's signal, S, and of its noise, N, as logarithms tabulated by wavenumber.
 *
 * @param logSignal S at each model's most probable parameters, which gives the best result
 * @param logPossibleSignal S averaged over all likely parameters, which gives the honest band
 * @param logStripes for each axis, the variance of what varies along it alone; empty where there are none
 * @param mismatch the sum over modes of the variance that is neither signal nor a sensor's noise
 * @param correlated whether neighbouring samples share their noise
 * @param striped whether whole rows or columns do
 */
public record PowerSpectra(
        double[] wavenumbers,
        double[] logSignal,
        double[] logPossibleSignal,
        double[] logNoise,
        List<double[]> logStripes,
        double mismatch,
        boolean correlated,
        boolean striped) {
    private static final double BROAD_CORNER = 4; // In fundamentals; empirical
    private static final double NEARLY_ALL = 0.9; // Of the modes, so that the rest add little

    /** A slowly falling signal whose field has about this variance, in white noise. */
    public static PowerSpectra broad(Spectrum spectrum, double variance, double noise) {
        Shells shells = spectrum.shells();
        double corner = BROAD_CORNER * spectrum.fundamental();
        double power = (spectrum.dimensions() + 2) / 2.0;
        double[] logSignal = shells.wavenumbers().clone();
        Arrays.setAll(logSignal, i -> -power * Math.log(1 + Math.pow(logSignal[i] / corner, 2)));
        double[] signal = Arrays.stream(logSignal).map(Math::exp).toArray();
        double total = 1 + Dense.dot(shells.counts(), signal);
        Arrays.setAll(logSignal, i -> logSignal[i] + Math.log(variance * spectrum.cells() / total));
        double[] logNoise = new double[logSignal.length];
        Arrays.fill(logNoise, Math.log(noise));
        return new PowerSpectra(shells.wavenumbers(), logSignal, logSignal, logNoise, List.of(), 0, false, false);
    }

    /** The same spectra, with the most probable signal taken as certain. */
    public PowerSpectra withoutDoubt() {
        return new PowerSpectra(wavenumbers, logSignal, logSignal, logNoise, logStripes, mismatch, correlated, striped);
    }

    public double possibleSignal(double k) {
        return Elementary.exp(interpolate(logPossibleSignal, k));
    }

    /**
     * The standard deviation of one sample's noise.
     *
     * @param beyond the sum of squares in all the box's other modes, or 0 if it is not known
     */
    public double sampleNoise(Modes modes, double beyond) {
        boolean counted =
                beyond > 0 && modes.size() < NEARLY_ALL * modes.spectrum().modeCount();
        double sum = counted ? beyond : 0;
        if (isWhite()) {
            sum += modes.size() * isotropicNoise(0);
        } else {
            for (int mode = 0; mode < modes.size(); mode++) {
                sum += noise(modes, mode);
            }
        }
        return Math.sqrt(sum / (counted ? modes.spectrum().modeCount() : modes.size()));
    }

    public double signal(double k) {
        return Elementary.exp(interpolate(logSignal, k));
    }

    /** The noise that does not depend on a mode's direction. */
    public double isotropicNoise(double k) {
        return Elementary.exp(interpolate(logNoise, k));
    }

    public double noise(Modes modes, int mode) {
        double k = modes.wavenumber(mode);
        double noise = isotropicNoise(k);
        for (int axis = 0; axis < logStripes.size(); axis++) {
            noise += hasStripes(axis) ? modes.stripeShare(axis, mode) * stripes(axis, k) : 0;
        }
        return noise;
    }

    private boolean isWhite() {
        return logStripes.stream().allMatch(table -> table.length == 0)
                && Arrays.stream(logNoise).allMatch(log -> log == logNoise[0]);
    }

    /** No mode with a smaller squared gain has a signal-to-noise ratio of 1. */
    public double leastVisibleSquaredGain() {
        double least = Double.POSITIVE_INFINITY;
        for (double log : logNoise) {
            least = log < least ? log : least;
        }
        return Math.exp(least) / strongestSignal();
    }

    private boolean hasStripes(int axis) {
        return axis < logStripes.size() && logStripes.get(axis).length > 0;
    }

    public double stripes(int axis, double k) {
        return hasStripes(axis) ? Elementary.exp(interpolate(logStripes.get(axis), k)) : 0;
    }

    /** The same spectra for data whose squares are this many times larger. */
    public PowerSpectra scaled(double factor) {
        if (factor == 1) {
            return this;
        }
        UnaryOperator<double[]> shift =
                table -> Arrays.stream(table).map(log -> log + Math.log(factor)).toArray();
        return new PowerSpectra(
                wavenumbers,
                shift.apply(logSignal),
                shift.apply(logPossibleSignal),
                shift.apply(logNoise),
                logStripes.stream().map(shift).toList(),
                mismatch * factor,
                correlated,
                striped);
    }

    /** The same signal, under noise whose variance is this many times larger. */
    public PowerSpectra withNoiseTimes(double factor) {
        PowerSpectra all = scaled(factor);
        return new PowerSpectra(
                wavenumbers, logSignal, logPossibleSignal, all.logNoise, all.logStripes, mismatch, correlated, striped);
    }

    /** The same noise, with the stronger of two signals on one box at each wavenumber. */
    public PowerSpectra withSignalAtLeast(PowerSpectra other) {
        BinaryOperator<double[]> larger = (own, others) -> {
            double[] logs = own.clone();
            Arrays.setAll(logs, i -> Math.max(own[i], others[i]));
            return logs;
        };
        return new PowerSpectra(
                wavenumbers,
                larger.apply(logSignal, other.logSignal),
                larger.apply(logPossibleSignal, other.logPossibleSignal),
                logNoise,
                logStripes,
                mismatch,
                correlated,
                striped);
    }

    /** A weighted mean with newer spectra on the same box, whose findings on the kind of noise stand. */
    public PowerSpectra blend(PowerSpectra newer, double share) {
        BinaryOperator<double[]> mean = (old, fresh) -> {
            double[] logs = new double[fresh.length];
            for (int i = 0; i < logs.length; i++) {
                logs[i] = Elementary.log((1 - share) * Elementary.exp(old[i]) + share * Elementary.exp(fresh[i]));
            }
            return logs;
        };
        return new PowerSpectra(
                wavenumbers,
                mean.apply(logSignal, newer.logSignal),
                mean.apply(logPossibleSignal, newer.logPossibleSignal),
                mean.apply(logNoise, newer.logNoise),
                IntStream.range(0, newer.logStripes.size())
                        .mapToObj(axis -> hasStripes(axis)
                                ? mean.apply(logStripes.get(axis), newer.logStripes.get(axis))
                                : newer.logStripes.get(axis))
                        .toList(),
                newer.mismatch,
                newer.correlated,
                newer.striped);
    }

    public double strongestSignal() {
        double most = Double.NEGATIVE_INFINITY;
        for (double log : logSignal) {
            most = log > most ? log : most;
        }
        return Math.exp(most);
    }

    private double interpolate(double[] table, double k) {
        int found = Arrays.binarySearch(wavenumbers, k);
        int above = found >= 0 ? found : -found - 1;
        if (above == 0 || above == wavenumbers.length) {
            return table[Math.max(above - 1, 0)];
        }
        double fraction = (k - wavenumbers[above - 1]) / (wavenumbers[above] - wavenumbers[above - 1]);
        return table[above - 1] + fraction * (table[above] - table[above - 1]);
    }
}
