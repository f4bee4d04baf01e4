package io.farside.solver.internal.modal.gaps;

import io.farside.solver.internal.numeric.Dense;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How much each sample counts: the inverse of its noise's variance, with a mean of 1 over those that are present.
 *
 * @param each empty where all count alike; never changed. A buffer, since it is equal to one with the same numbers
 */
public record Weights(DoubleBuffer each) {
    public static final Weights EVEN = of(new double[0]);

    /** The spectra cannot be fitted to a few samples that outweigh all the rest, so none counts for more than this quantile. */
    private static final double MOST_PRECISE = 0.98;

    /** Weights whose logarithms differ by less, as a root mean square, have moved too little for another fit. Empirical. */
    private static final double ALIKE = 0.25;

    private static final double CLEARLY = 5; // Standard deviations

    /** Weights, and the standard deviation of the noise in a sample of weight 1. */
    public record Scaled(Weights weights, double noise) {}

    public static Weights of(double[] each) {
        return new Weights(DoubleBuffer.wrap(each));
    }

    /** From the standard deviation of each sample's noise, which is NaN where the sample is  absent. */
    public static Scaled fromNoise(double[] deviations) {
        double least = Dense.quantile(deviations, 1 - MOST_PRECISE);
        double[] each = Arrays.stream(deviations)
                .map(deviation -> Math.pow(Math.min(least / deviation, 1), 2))
                .toArray();
        double mean =
                Arrays.stream(each).filter(w -> !Double.isNaN(w)).average().orElse(1);
        Arrays.setAll(each, i -> Double.isNaN(each[i]) ? 1 : each[i] / mean);
        return new Scaled(mean == 1 ? EVEN : of(each), least / Math.sqrt(mean));
    }

    public boolean isEven() {
        return each.capacity() == 0;
    }

    /** Empty where all count alike; never to be changed. */
    public double[] values() {
        return each.array();
    }

    /**
     * The weight, at most 1, of a sample whose noise is as large as the most that any clearly departs from their mean.
     *
     * @param samples NaN where absent
     * @param variance of the noise in one of weight 1
     */
    public double drowned(double[] samples, double variance) {
        double[] weights = values();
        int[] present = IntStream.range(0, samples.length)
                .filter(i -> !Double.isNaN(samples[i]))
                .toArray();
        double mean = Arrays.stream(present)
                .mapToDouble(i -> weights[i] * samples[i])
                .average()
                .orElse(0);
        double relief = Arrays.stream(present)
                .mapToDouble(i -> Math.abs(samples[i] - mean) - CLEARLY * Math.sqrt(variance / weights[i]))
                .max()
                .orElse(0);
        return relief > 0 ? Math.min(variance / (relief * relief), 1) : 1;
    }

    /** Whether a fit under these serves samples with those. */
    public boolean isLike(Weights other) {
        if (isEven() || other.isEven()) {
            return isEven() == other.isEven();
        }
        double squares = 0;
        for (int i = 0; i < each.capacity(); i++) {
            squares +=
                    Math.pow(Math.log((each.get(i) + Double.MIN_NORMAL) / (other.each.get(i) + Double.MIN_NORMAL)), 2);
        }
        return squares < ALIKE * ALIKE * each.capacity();
    }
}
