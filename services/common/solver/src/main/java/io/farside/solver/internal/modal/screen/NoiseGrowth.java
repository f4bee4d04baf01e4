package io.farside.solver.internal.modal.screen;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What the finest detail says of noise that grows with the signal, as in counts of photons: variance = a + b·level. A
 * sharp field has more detail where it is high too, but less of it in a finer difference, where noise has as much.
 *
 * @param levels the field at each sample as its neighbours show it, so that its own noise does not set its weight
 * @param detail a difference between neighbours that a smooth field leaves 0, with the variance of one sample's noise
 * @param finer the same from a difference that keeps still less of the field
 * @param shared about how many samples' details amount to one independent one
 */
record NoiseGrowth(double[] levels, double[] detail, double[] finer, double shared) {
    /** Along each axis in 1-D, 2-D and 3-D: the order of the difference, and of the finer one. */
    private static final int[][] ORDERS = {{6, 10}, {4, 6}, {2, 4}};

    private static final double[] SHARED = {3.2, 6.9, 7.3}; // The sum of those differences' squared correlations
    private static final double[] GLANCE = binomial(8, -1);
    private static final double[] BLUR = binomial(4, 1);
    private static final int GLANCED = 1024; // Samples
    private static final double WORTH_A_LOOK = 3; // Standard deviations of a correlation between detail and level
    private static final double NATS_OF_SIZES = 1.75; // A normal likelihood over that of sizes, which spikes move less
    private static final double CONVINCING = 8; // Nats, which even noise passes once in 30,000
    private static final int MOST_FITTED = 20_000; // Samples

    // The values of these are empirical.
    private static final double LEAST_GROWTH = 1.5; // Of the variance over the range, less 1. Less changes no result
    private static final double MOST_GROWTH = 300; // The same. A level is not known well enough for more
    private static final double GROWTH_STEP = 1.3;
    private static final double TEMPERED = 0.7; // The power of the variance that is used. In full, it flattens peaks
    private static final double AS_MUCH = 0.8; // The finer detail over the other, where the field is high
    private static final double DARKEST = 0.02; // The share of the levels that counts as the lowest

    /** A quick test along the rows, which spares nearly all frames with even noise the rest. */
    static boolean mayShow(double[] values, int width) {
        double[] sums = new double[6];
        for (int pick = 0; pick < Math.min(values.length, GLANCED); pick++) {
            int start = values.length <= GLANCED ? pick : Roughness.spread(pick, values.length);
            if (start % width + GLANCE.length > width) {
                continue;
            }
            double size = 0;
            for (int i = 0; i < GLANCE.length; i++) {
                size += GLANCE[i] * values[start + i];
            }
            size = Math.abs(size);
            double level = values[start + GLANCE.length / 2];
            if (!Double.isNaN(size)) {
                sums[0]++;
                sums[1] += size;
                sums[2] += level;
                sums[3] += size * size;
                sums[4] += level * level;
                sums[5] += size * level;
            }
        }
        double spreads = (sums[0] * sums[3] - sums[1] * sums[1]) * (sums[0] * sums[4] - sums[2] * sums[2]);
        return (sums[0] * sums[5] - sums[1] * sums[2]) * Math.sqrt(sums[0] / spreads) > WORTH_A_LOOK;
    }

    static NoiseGrowth onGrid(double[] values, int[] shape) {
        double[] present =
                Arrays.stream(values).map(v -> Double.isNaN(v) ? 0 : 1).toArray();
        double[] known = Arrays.stream(values).map(v -> Double.isNaN(v) ? 0 : v).toArray();
        double[] counts = filtered(present, shape, BLUR, 0);
        double[] levels = filtered(known, shape, BLUR, 0);
        double own = Math.pow(BLUR[BLUR.length / 2], shape.length);
        Arrays.setAll(levels, i -> (levels[i] - own * known[i]) / (counts[i] - own * present[i]));
        Arrays.setAll(levels, i -> Double.isFinite(levels[i]) ? levels[i] : Double.NaN);
        int[] orders = ORDERS[shape.length - 1];
        return new NoiseGrowth(
                levels,
                filtered(values, shape, binomial(orders[0], -1), Double.NaN),
                filtered(values, shape, binomial(orders[1], -1), Double.NaN),
                SHARED[shape.length - 1]);
    }

    /** Their squares sum to 1. */
    private static double[] binomial(int order, double sign) {
        double[] taps = new double[order + 1];
        Arrays.setAll(taps, i -> i == 0 ? 1 : sign * taps[i - 1] * (order + 1 - i) / i);
        return Dense.scaled(taps, 1 / Math.sqrt(Dense.dot(taps, taps)));
    }

    private static double[] filtered(double[] values, int[] shape, double[] taps, double outside) {
        double[] before = values;
        for (int axis = 0; axis < shape.length; axis++) {
            int stride = Positions.stride(shape, axis);
            double[] after = new double[values.length];
            for (int i = 0; i < after.length; i++) {
                int along = i / stride % shape[axis];
                for (int tap = 0, away = -taps.length / 2; tap < taps.length; tap++, away++) {
                    boolean inside = along + away >= 0 && along + away < shape[axis];
                    after[i] += taps[tap] * (inside ? before[i + away * stride] : outside);
                }
            }
            before = after;
        }
        return before;
    }

    /** The standard deviation by which to weight each sample, if that clearly grows. Rounding adds to it everywhere. */
    Optional<double[]> deviations(double[] values, double quantum) {
        int[] used = IntStream.range(0, Math.min(values.length, MOST_FITTED))
                .map(pick -> values.length <= MOST_FITTED ? pick : Roughness.spread(pick, values.length))
                .filter(i -> !Double.isNaN(values[i] + levels[i] + detail[i] + finer[i]))
                .toArray();
        double[] heights = Arrays.stream(used).mapToDouble(i -> levels[i]).toArray();
        double lowest = Dense.quantile(heights, DARKEST);
        double range = Arrays.stream(heights).max().orElse(0) - lowest;
        Arrays.setAll(heights, i -> Math.max(heights[i] - lowest, 0) / range);
        double[] sizes = sizes(detail, used, quantum);
        if (!(Dense.dot(sizes(finer, used, quantum), heights) > AS_MUCH * Dense.dot(sizes, heights))) {
            return Optional.empty();
        }
        double best = 0;
        double even = surprise(sizes, heights, 0);
        double least = even;
        for (double growth = LEAST_GROWTH / GROWTH_STEP; growth < MOST_GROWTH; growth *= GROWTH_STEP) {
            double surprise = surprise(sizes, heights, growth);
            best = surprise < least ? growth : best;
            least = Math.min(least, surprise);
        }
        double independent = used.length / Math.max(1, shared * Math.min(1, (double) MOST_FITTED / values.length));
        if (best < LEAST_GROWTH || NATS_OF_SIZES * independent * (even - least) < CONVINCING) {
            return Optional.empty();
        }
        double growth = best;
        double darkest = Math.sqrt(Math.PI / 2) * meanSize(sizes, heights, growth);
        return Optional.of(Arrays.stream(levels)
                .map(level -> Double.isNaN(level) ? 1 : Math.max(level - lowest, 0) / range)
                .map(height -> darkest * Math.pow(1 + growth * height, TEMPERED / 2))
                .toArray());
    }

    private static double[] sizes(double[] differences, int[] used, double quantum) {
        return Arrays.stream(used)
                .mapToDouble(i -> Math.max(Math.abs(differences[i]), quantum / 4))
                .toArray();
    }

    private static double meanSize(double[] sizes, double[] heights, double growth) {
        double sum = 0;
        for (int i = 0; i < sizes.length; i++) {
            sum += sizes[i] / Math.sqrt(1 + growth * heights[i]);
        }
        return sum / sizes.length;
    }

    /** Minus the log likelihood of one size, at the best a. */
    private static double surprise(double[] sizes, double[] heights, double growth) {
        double logs = 0;
        for (double height : heights) {
            logs += Math.log(1 + growth * height);
        }
        return Math.log(meanSize(sizes, heights, growth)) + logs / 2 / sizes.length;
    }
}
