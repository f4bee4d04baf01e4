package io.farside.solver.internal.modal.screen;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Faults that show in a frame's highest and lowest values, where a local fit cannot see them. */
final class Extremes {
    // The values of these are empirical.
    private static final int FEWEST_IN_ARRAY = 6; // Fewer sensors have no span to judge by
    private static final int MOST_IN_ARRAY = 100; // More are left to the local fits
    private static final double LONER = 5; // Times the span of all the others
    private static final double STEEP = 6; // Times the noise, over two samples
    static final int FEWEST_SATURATED = 5; // For each sample at the next lower value

    private Extremes() {}

    /** In a small array of sensors, the one that lies many times further out than all the others span. */
    static OptionalInt loner(double[] values) {
        if (values.length > MOST_IN_ARRAY) {
            return OptionalInt.empty();
        }
        double[] sorted =
                Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
        int last = sorted.length - 1;
        if (sorted.length < FEWEST_IN_ARRAY) {
            return OptionalInt.empty();
        }
        boolean low = sorted[1] - sorted[0] > LONER * (sorted[last] - sorted[1]);
        boolean high = sorted[last] - sorted[last - 1] > LONER * (sorted[last - 1] - sorted[0]);
        return IntStream.range(0, values.length)
                .filter(i -> (low && values[i] == sorted[0]) || (high && values[i] == sorted[last]))
                .findFirst();
    }

    /**
     * The samples at the top of a sensor's range: far more share the highest value than the next, and the field meets
     * them at a slope. A row's ends and whole rows do not count, since a fixed edge looks the same.
     */
    static BitSet saturated(double[] values, int width, double noise) {
        double highest = Double.NEGATIVE_INFINITY;
        double next = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            next = value > highest ? highest : value > next && value < highest ? value : next;
            highest = value > highest ? value : highest;
        }
        BitSet top = new BitSet();
        int below = 0;
        int rims = 0;
        int steep = 0;
        for (int i = 0; i < values.length; i++) {
            below += values[i] == next ? 1 : 0;
            if (values[i] == highest) {
                top.set(i);
                boolean isRim =
                        i % width >= 2 && i % width < width - 1 && values[i - 1] < highest && values[i + 1] == highest;
                rims += isRim ? 1 : 0;
                steep += isRim && highest - values[i - 2] > STEEP * noise ? 1 : 0;
            }
        }
        int count = top.cardinality();
        boolean saturated =
                count >= FEWEST_SATURATED * Math.max(below, 1) && 2 * count < values.length && 2 * steep > rims;
        return saturated ? top : new BitSet();
    }
}
