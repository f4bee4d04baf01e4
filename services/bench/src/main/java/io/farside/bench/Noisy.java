package io.farside.bench;

import java.util.Arrays;
import java.util.Random;

/** Readings with white noise, whose level is relative to their root mean square. */
record Noisy(double[] values, double variance) {
    static Noisy of(double[] clean, double level, Random random) {
        double variance =
                level * level * Arrays.stream(clean).map(v -> v * v).average().orElseThrow();
        return new Noisy(
                Arrays.stream(clean)
                        .map(v -> v + Math.sqrt(variance) * random.nextGaussian())
                        .toArray(),
                variance);
    }
}
