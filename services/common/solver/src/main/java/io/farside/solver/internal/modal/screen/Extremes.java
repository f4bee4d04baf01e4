package io.farside.solver.internal.modal.screen;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Faults that show in a frame's highest and lowest values, where a local fit cannot see them. */
final class Extremes {
    // The values of these are empirical.
    private static final int FEWEST_IN_ARRAY = 6; // Fewer sensors have no span to judge by
    private static final int MOST_IN_ARRAY = 100; // More are left to the local fits
    private static final double LONER = 5; // Times the span of all the others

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
}
