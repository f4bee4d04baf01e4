package io.farside.up;

import io.farside.ingest.FrameIntake;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** A plate with two drifting spots, measured through each problem's forward physics and with noise added. */
enum Simulation {
    /** A temperature on the hidden face, seen through 3 mm of wall from an insulated face. */
    CAUCHY("cauchy") {
        private static final double DEPTH = 3e-3;

        @Override
        Map<String, String> physics() {
            return Map.of("depth", Double.toString(DEPTH), "insulated", "true");
        }

        @Override
        Map<String, double[][]> measure(CosineSeries hidden) {
            return Map.of("value", hidden.samples(k -> 1 / Math.cosh(k * DEPTH)));
        }
    },

    /** The velocity of a membrane that was struck while flat, from its shape 0.4 ms later. */
    WAVE("wave") {
        private static final double SPEED = 10;
        private static final double TIME = 4e-4;

        @Override
        Map<String, String> physics() {
            return Map.of("speed", Double.toString(SPEED), "time", Double.toString(TIME));
        }

        @Override
        Map<String, double[][]> measure(CosineSeries hidden) {
            return Map.of(
                    "first", hidden.samples(k -> 0),
                    "second", hidden.samples(k -> k == 0 ? TIME : Math.sin(SPEED * k * TIME) / (SPEED * k)));
        }
    },

    /** The temperature of a steel sheet two seconds before it was measured. */
    BACKWARD_HEAT("backward-heat") {
        private static final double DIFFUSIVITY = 4e-6;
        private static final double TIME = 2;

        @Override
        Map<String, String> physics() {
            return Map.of("diffusivity", Double.toString(DIFFUSIVITY), "time", Double.toString(TIME));
        }

        @Override
        Map<String, double[][]> measure(CosineSeries hidden) {
            return Map.of("later", hidden.samples(k -> Math.exp(-DIFFUSIVITY * k * k * TIME)));
        }
    };

    private static final int CELLS = 64;
    private static final double SPACING = 1e-3;
    private static final double NOISE_OVER_PEAK = 0.01;
    private static final Duration ORBIT = Duration.ofMinutes(3);

    private final String problem;

    Simulation(String problem) {
        this.problem = problem;
    }

    abstract Map<String, String> physics();

    /** The noiseless inputs, by name. */
    abstract Map<String, double[][]> measure(CosineSeries hidden);

    String stream() {
        return "demo-" + problem;
    }

    Map<String, String> definition() {
        Map<String, String> definition = new HashMap<>(physics());
        definition.putAll(Map.of(
                "problem", problem,
                "spacing", Double.toString(SPACING),
                "edges", "insulated",
                "simulated", "true",
                "keepResults", "200"));
        return definition;
    }

    /** The noisy inputs at this time, and the truth. */
    Map<String, double[][]> frame(Instant time, Random noise) {
        double angle = 2 * Math.PI * (time.toEpochMilli() % ORBIT.toMillis()) / ORBIT.toMillis();
        CosineSeries hidden = CosineSeries.of(
                CELLS,
                SPACING,
                (x, y) -> spot(x - 0.5 - 0.25 * Math.cos(angle), y - 0.5 - 0.25 * Math.sin(angle), 0.07)
                        + 0.7 * spot(x - 0.5 + 0.15 * Math.cos(2 * angle), y - 0.45, 0.05));
        Map<String, double[][]> parts = new HashMap<>(measure(hidden));
        double peak = parts.values().stream()
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .max()
                .orElseThrow();
        for (double[][] input : parts.values()) {
            for (double[] row : input) {
                Arrays.setAll(row, column -> row[column] + NOISE_OVER_PEAK * peak * noise.nextGaussian());
            }
        }
        parts.put(FrameIntake.TRUTH, hidden.samples(k -> 1));
        return parts;
    }

    private static double spot(double x, double y, double width) {
        return Math.exp(-(x * x + y * y) / (2 * width * width));
    }
}
