package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.formats.definition.Definitions;
import io.farside.ingest.frame.FrameIntake;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Bodies with drifting spots, measured through each problem's forward physics and with noise added. */
enum Simulation {
    /** Three hot spots on the hidden face, which run together when seen through 5 mm of wall. */
    CAUCHY("cauchy") {
        private static final double DEPTH = 5e-3;

        @Override
        String settings() {
            return """
                    spacing: %s
                    edges: insulated
                    depth: %s
                    insulated: true
                    probes:
                    - {name: 'Hottest, right half', statistic: max, from: [32mm, 0mm], to: [63mm, 63mm], above: 30}
                    - {name: Weld, at: [32mm, 24mm]}
                    - {name: Mean of the top half, statistic: mean, from: [0mm, 0mm], to: [63mm, 31mm]}
                    """.formatted(SPACING, DEPTH);
        }

        @Override
        Map<String, double[][]> exact(double angle) {
            double centre = 0.5 + 0.17 * Math.cos(angle);
            DoubleBinaryOperator spots = (x, y) -> IntStream.range(0, 3)
                    .mapToDouble(index -> {
                        double turn = angle + index * 2 * Math.PI / 3;
                        double across = x - centre - 0.115 * Math.cos(turn);
                        return (1 - 0.15 * index) * spot(across, y - 0.5 - 0.115 * Math.sin(turn), 0.055);
                    })
                    .sum();
            CosineSeries hidden = CosineSeries.of(CELLS, SPACING, spots);
            return Map.of("value", hidden.samples(k -> 1 / Math.cosh(k * DEPTH)), TRUTH, hidden.samples(k -> 1));
        }
    },

    /** The velocity of a membrane that was struck while flat, from its shape 0.5 ms later. */
    WAVE("wave") {
        private static final double SPEED = 10;
        private static final double TIME = 5e-4;

        @Override
        String settings() {
            return """
                    spacing: %s
                    edges: insulated
                    speed: %s
                    time: %s
                    valueUnit: mm
                    """.formatted(SPACING, SPEED, TIME);
        }

        @Override
        Map<String, double[][]> exact(double angle) {
            CosineSeries hidden = CosineSeries.of(
                    CELLS,
                    SPACING,
                    (x, y) -> spot(x - 0.5 - 0.25 * Math.cos(angle), y - 0.5 - 0.25 * Math.sin(angle), 0.07)
                            - 0.7 * spot(x - 0.5 + 0.15 * Math.cos(2 * angle), y - 0.45, 0.05));
            double[][] later = hidden.samples(k -> k == 0 ? TIME : Math.sin(SPEED * k * TIME) / (SPEED * k));
            return Map.of("first", hidden.samples(k -> 0), "second", later, TRUTH, hidden.samples(k -> 1));
        }
    },

    /** The track of a torch on a steel sheet, three seconds before it was measured. */
    BACKWARD_HEAT("backward-heat") {
        private static final double DIFFUSIVITY = 4e-6;
        private static final double TIME = 3;

        @Override
        String settings() {
            return """
                    spacing: %s
                    edges: insulated
                    diffusivity: %s
                    time: %s
                    probes:
                    - {name: 'Hottest, left half', statistic: max, from: [0mm, 0mm], to: [31mm, 63mm], above: 31}
                    - {name: Centre, at: [32mm, 32mm]}
                    """.formatted(SPACING, DIFFUSIVITY, TIME);
        }

        @Override
        Map<String, double[][]> exact(double angle) {
            CosineSeries hidden = CosineSeries.of(
                    CELLS,
                    SPACING,
                    (x, y) -> spot(Math.hypot(x - 0.5, y - 0.5) - 0.24, 0, 0.055)
                            * (0.65 + 0.35 * Math.cos(Math.atan2(y - 0.5, x - 0.5) - angle)));
            return Map.of(
                    "later", hidden.samples(k -> Math.exp(-DIFFUSIVITY * k * k * TIME)), TRUTH, hidden.samples(k -> 1));
        }
    },

    /** Two hot streaks on the bore of an insulated pipe, seen from outside. */
    PIPE("cauchy") {
        private static final double RADIUS = 50e-3;
        private static final double WALL = 12e-3;
        private static final int SENSORS = 120;

        @Override
        String settings() {
            return """
                    outerRadius: %s
                    depth: %s
                    insulated: true
                    probes: [{name: Hottest on the bore, statistic: max}]
                    """.formatted(RADIUS, WALL);
        }

        @Override
        Map<String, double[][]> exact(double angle) {
            // A mode of order m goes as r^m + r^-m, which is flat at the outer face.
            double depth = Math.log(RADIUS / (RADIUS - WALL));
            return Map.of("value", ring(angle, order -> 1 / Math.cosh(order * depth)), TRUTH, ring(angle, order -> 1));
        }

        private double[][] ring(double angle, DoubleUnaryOperator gain) {
            double[] row = new double[SENSORS];
            for (int order = 0; order < SENSORS / 4; order++) {
                double amplitude = (order == 0 ? 0.07 : 0.14) * spot(order, 0, 5.5) * gain.applyAsDouble(order);
                for (int sensor = 0; sensor < SENSORS; sensor++) {
                    double turn = 2 * Math.PI * sensor / SENSORS - angle;
                    row[sensor] += amplitude * (Math.cos(order * turn) + 0.7 * Math.cos(order * (turn - 0.75)));
                }
            }
            return new double[][] {row};
        }
    };

    private static final String TRUTH = FrameIntake.TRUTH;
    private static final int CELLS = 64;
    private static final double SPACING = 1e-3;
    private static final double PEAK = 40;
    private static final double NOISE_OVER_PEAK = 0.01;
    private static final Duration ORBIT = Duration.ofMinutes(3);

    private final String problem;

    Simulation(String problem) {
        this.problem = problem;
    }

    /** As YAML. */
    abstract String settings();

    /** The noiseless inputs by name, and the truth, at this angle of the orbit. */
    abstract Map<String, double[][]> exact(double angle);

    String stream() {
        return "demo-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Map<String, Object> definition() {
        Map<String, Object> definition = new HashMap<>(Map.of(
                "problem", problem, "simulated", true, "doubt", "typical", "valueUnit", "K", "keepResults", 200));
        definition.putAll(Definitions.read(settings().getBytes(UTF_8), stream()));
        return definition;
    }

    /** The noisy inputs at this time, and the truth. */
    Map<String, double[][]> frame(Instant time, Random noise) {
        Map<String, double[][]> parts =
                exact(2 * Math.PI * (time.toEpochMilli() % ORBIT.toMillis()) / ORBIT.toMillis());
        List<double[]> rows = parts.entrySet().stream()
                .filter(part -> !part.getKey().equals(TRUTH))
                .flatMap(part -> Arrays.stream(part.getValue()))
                .toList();
        double peak = rows.stream().flatMapToDouble(Arrays::stream).max().orElseThrow();
        for (double[] row : rows) {
            Arrays.setAll(row, column -> row[column] + NOISE_OVER_PEAK * peak * noise.nextGaussian());
        }
        return parts;
    }

    private static double spot(double x, double y, double width) {
        return PEAK * Math.exp(-(x * x + y * y) / (2 * width * width));
    }
}
