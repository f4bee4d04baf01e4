package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The means over a periodogram's occupied bins, in order of wavenumber. */
final class PeriodogramBins {
    /** A signal that explains less than this share of a bin's power is left out. */
    private static final double NEGLIGIBLE = 1e-5;

    /**
     * No model is right to better than about 15 % in a bin. Counting more observations than this would let slight misfits
     * of a large frame outvote every prior.
     */
    private static final double MOST_FREEDOM = 90;

    private static final double FAINTEST_SQUARED_GAIN = 1e-30; // Keeps a quotient by it finite
    private static final double ROUNDING = 1e-9; // Wavenumbers this close are the same

    final double[] wavenumbers;
    final double[] counts; // Degrees of freedom
    final double[] powers;
    final double[] squaredGains;
    final double[] known; // The part of the noise variance that is not to be fitted
    final double[] negligibleSignal;

    /** For each axis, what a bin takes from unit stripes that vary along it. */
    final double[][] stripeShares;

    /** {@code floor} is added to both the data and the known noise, and {@code stated} to the latter. */
    PeriodogramBins(Periodogram sums, double floor, double stated) {
        List<Integer> order = IntStream.range(0, sums.counts.length)
                .filter(bin -> sums.counts[bin] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(bin -> sums.wavenumbers[bin] / sums.counts[bin]))
                .toList();
        int size = order.size();
        wavenumbers = new double[size];
        counts = new double[size];
        powers = new double[size];
        squaredGains = new double[size];
        known = new double[size];
        negligibleSignal = new double[size];
        stripeShares = new double[sums.modes.spectrum().dimensions()][size];
        double least = Double.POSITIVE_INFINITY;
        for (int i = size - 1; i >= 0; i--) {
            int bin = order.get(i);
            double count = sums.counts[bin];
            wavenumbers[i] = sums.wavenumbers[bin] / count;
            counts[i] = count / (1 + Math.max(count - 1, 0) / MOST_FREEDOM);
            powers[i] = sums.powers[bin] / count + floor;
            squaredGains[i] = sums.squaredGains[bin] / count;
            known[i] = sums.knowns[bin] / count + floor + stated;
            least = Math.min(least, NEGLIGIBLE * powers[i] / squaredGains[i]);
            negligibleSignal[i] = least;
            if (sums.binning.stripeAxes()[bin] >= 0) {
                stripeShares[sums.binning.stripeAxes()[bin]][i] = sums.stripeShares[bin] / count;
            }
        }
    }

    /** Twice the nats that a bin costs, when its power is this many times its variance. */
    static double misfit(double count, double ratio) {
        return count * (ratio - 1 - Elementary.log(ratio));
    }

    int size() {
        return wavenumbers.length;
    }

    double meanPower() {
        return Dense.dot(counts, powers) / Dense.sum(counts);
    }

    double signalIfNoiseless(int bin) {
        return powers[bin] / Math.max(squaredGains[bin], FAINTEST_SQUARED_GAIN);
    }

    int strongest() {
        int strongest = 0;
        for (int i = 1; i < size(); i++) {
            strongest = powers[i] > powers[strongest] ? i : strongest;
        }
        return strongest;
    }

    /** The first bin whose wavenumber is at least this, whatever the rounding. */
    int firstFrom(double wavenumber) {
        int first = 0;
        while (first < size() && wavenumbers[first] < wavenumber * (1 - ROUNDING)) {
            first++;
        }
        return first;
    }

    /** Of a measure of the chosen bins, each weighted by its degrees of freedom. At least one must be chosen. */
    double quantile(IntPredicate chosen, double fraction, IntToDoubleFunction measure) {
        double[] values = new double[size()];
        double[] weights = new double[size()];
        int count = 0;
        for (int i = 0; i < size(); i++) {
            if (chosen.test(i)) {
                values[count] = measure.applyAsDouble(i);
                weights[count++] = counts[i];
            }
        }
        double[] sorted = Arrays.copyOf(values, count);
        Arrays.sort(sorted);
        double wanted = fraction * Dense.sum(weights);
        int low = 0;
        int high = count - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            double weight = 0;
            for (int i = 0; i < count; i++) {
                weight += values[i] <= sorted[middle] ? weights[i] : 0;
            }
            low = weight >= wanted ? low : middle + 1;
            high = weight >= wanted ? middle : high;
        }
        return sorted[low];
    }
}
