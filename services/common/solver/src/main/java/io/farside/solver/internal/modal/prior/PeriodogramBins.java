package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.modal.prior.Periodogram.Bin;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** A periodogram's bins in order of wavenumber, as a list and as columns for the inner loops. */
final class PeriodogramBins {
    /** A signal that explains less than this share of a bin's power is left out. */
    private static final double NEGLIGIBLE = 1e-5;

    final List<Bin> list;
    final double[] wavenumbers;
    final double[] counts;
    final double[] powers;
    final double[] squaredGains;
    final double[] known;
    final double[] negligibleSignal;

    /** For each axis, what a bin takes from unit stripes that vary along it. */
    final double[][] stripeShares;

    PeriodogramBins(List<Bin> list, int dimensions) {
        this.list = list;
        int size = list.size();
        wavenumbers = new double[size];
        counts = new double[size];
        powers = new double[size];
        squaredGains = new double[size];
        known = new double[size];
        negligibleSignal = new double[size];
        stripeShares = new double[dimensions][size];
        double least = Double.POSITIVE_INFINITY;
        for (int i = size - 1; i >= 0; i--) {
            Bin bin = list.get(i);
            wavenumbers[i] = bin.wavenumber();
            counts[i] = bin.count();
            powers[i] = bin.power();
            squaredGains[i] = bin.squaredGain();
            known[i] = bin.known();
            least = Math.min(least, NEGLIGIBLE * bin.power() / bin.squaredGain());
            negligibleSignal[i] = least;
            if (bin.stripeAxis() >= 0) {
                stripeShares[bin.stripeAxis()][i] = bin.stripeShare();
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

    Bin strongest() {
        int strongest = 0;
        for (int i = 1; i < size(); i++) {
            strongest = powers[i] > powers[strongest] ? i : strongest;
        }
        return list.get(strongest);
    }

    /** The first bin whose wavenumber is at least this, whatever the rounding. */
    int firstFrom(double wavenumber) {
        int first = 0;
        while (first < size() && wavenumbers[first] < wavenumber * (1 - 1e-9)) {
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
