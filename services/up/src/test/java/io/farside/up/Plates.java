package io.farside.up;

import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Noisy pictures of a warm spot on a plate, and a definition that suits them. */
final class Plates {
    static final String DEFINITION = """
            problem: backward-heat
            diffusivity: 4mm^2/s
            time: 2s
            spacing: 1mm
            edges: insulated
            """;

    private Plates() {}

    static String csv(int rows, int columns, long seed) {
        Random noise = new Random(seed);
        return IntStream.range(0, rows)
                .mapToObj(row -> IntStream.range(0, columns)
                        .mapToDouble(column ->
                                Math.exp(-Math.pow(Math.hypot(row - rows / 3.0, column - columns / 2.0) / 8, 2)))
                        .mapToObj(value -> String.format(Locale.ROOT, "%.5f", value + 0.01 * noise.nextGaussian()))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
    }
}
