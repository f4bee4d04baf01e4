package io.farside.solver.internal.fit;

import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.List;

/**
 * The variance of a mode's signal, S, and of its noise, N, as logarithms tabulated by wavenumber.
 *
 * @param logStripes for each axis, the variance of stripes that vary along it; empty where there are none
 * @param mismatch the sum over modes of the variance that is neither signal nor a sensor's noise
 * @param correlated whether neighbouring samples share their noise
 */
public record Spectra(
        double[] wavenumbers,
        double[] logSignal,
        double[] logNoise,
        List<double[]> logStripes,
        double mismatch,
        boolean correlated) {

    public double signal(double k) {
        return Math.exp(interpolate(logSignal, k));
    }

    /** The noise that does not depend on a mode's direction. */
    public double isotropicNoise(double k) {
        return Math.exp(interpolate(logNoise, k));
    }

    public double noise(Modes modes, int mode) {
        double k = modes.wavenumber(mode);
        double noise = isotropicNoise(k);
        for (int axis = 0; axis < logStripes.size(); axis++) {
            double share = logStripes.get(axis).length == 0 ? 0 : modes.stripeShare(axis, mode);
            noise += share == 0 ? 0 : share * Math.exp(interpolate(logStripes.get(axis), k));
        }
        return noise;
    }

    public boolean striped() {
        return logStripes.stream().anyMatch(table -> table.length > 0);
    }

    public double strongestSignal() {
        return Math.exp(Arrays.stream(logSignal).max().orElseThrow());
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
