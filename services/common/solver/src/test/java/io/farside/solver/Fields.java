package io.farside.solver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Makes fields from formulas, solves them, and compares them. */
final class Fields {
    private Fields() {}

    /** Options are written "key=value key=value". */
    static Solver solver(String problem, String options) {
        return Solver.of(settings(problem, options));
    }

    static Settings settings(String problem, String options) {
        Map<String, String> map = new HashMap<>();
        for (String option : options.strip().split("\\s+")) {
            String[] parts = option.split("=", 2);
            map.put(parts[0], parts.length > 1 ? parts[1] : "true");
        }
        return Settings.parse(problem, map);
    }

    /** A grid of cells from 0, rows first. */
    static Layout.Grid cells(double spacing, int... shape) {
        return new Layout.Grid(Arrays.stream(shape)
                .mapToObj(count -> new Layout.Axis(count, spacing, spacing / 2))
                .toList());
    }

    static Layout.Grid nodes(double spacing, int... shape) {
        return new Layout.Grid(Arrays.stream(shape)
                .mapToObj(count -> new Layout.Axis(count, spacing, 0))
                .toList());
    }

    static Layout.Points scattered(int dimensions, int count, long seed) {
        return new Layout.Points(
                dimensions, new Random(seed).doubles((long) dimensions * count).toArray());
    }

    /** The formula gets x, y and z, as far as there are any. */
    static Field sample(Layout layout, ToDoubleFunction<double[]> formula) {
        double[] values = new double[layout.size()];
        Arrays.setAll(values, i -> formula.applyAsDouble(position(layout, i)));
        return new Field(layout, values);
    }

    private static double[] position(Layout layout, int sample) {
        int dimensions = layout.dimensions();
        if (layout instanceof Layout.Points points) {
            return Arrays.copyOfRange(points.coordinates(), sample * dimensions, (sample + 1) * dimensions);
        }
        double[] position = new double[dimensions];
        int rest = sample;
        for (int i = 0; i < dimensions; i++) {
            Layout.Axis axis = ((Layout.Grid) layout).axes().get(dimensions - 1 - i);
            position[i] = axis.origin() + rest % axis.count() * axis.spacing();
            rest /= axis.count();
        }
        return position;
    }

    /** Three hot spots after spreading through an endless body of unit diffusivity. */
    static ToDoubleFunction<double[]> spots(double time) {
        double[][] spots = {{1, 0.12, 0.3, 0.35, 0.5}, {0.6, 0.09, 0.6, 0.6, 0.3}, {0.8, 0.15, 0.95, 0.2, 0.6}};
        return x -> Arrays.stream(spots)
                .mapToDouble(spot -> {
                    double width = spot[1] * spot[1] + 4 * time;
                    double squares = IntStream.range(0, x.length)
                            .mapToDouble(i -> Math.pow(x[i] - spot[2 + i], 2))
                            .sum();
                    return spot[0] * Math.pow(spot[1] * spot[1] / width, x.length / 2.0) * Math.exp(-squares / width);
                })
                .sum();
    }

    static Field noisy(Field field, double deviation, long seed) {
        Random random = new Random(seed);
        return new Field(
                field.layout(),
                Arrays.stream(field.values())
                        .map(value -> value + deviation * random.nextGaussian())
                        .toArray());
    }

    static Field plus(Field field, double factor, Field other) {
        double[] values = field.values().clone();
        Arrays.setAll(values, i -> values[i] + factor * other.values()[i]);
        return new Field(field.layout(), values);
    }

    static Field times(double factor, Field field) {
        return new Field(
                field.layout(),
                Arrays.stream(field.values()).map(v -> factor * v).toArray());
    }

    static double rms(Field field) {
        return Math.sqrt(Arrays.stream(field.values()).map(v -> v * v).average().orElseThrow());
    }

    static double error(Field field, Field truth) {
        return rms(plus(field, -1, truth)) / rms(truth);
    }

    /** The share of positions at which the 95 % band holds the truth. */
    static double coverage(Solution solution, Field truth) {
        double[] misses = plus(solution.field(), -1, truth).values();
        double[] deviations = solution.standardDeviation().values();
        return IntStream.range(0, misses.length)
                .mapToDouble(i -> Math.abs(misses[i]) <= 1.96 * deviations[i] ? 1 : 0)
                .average()
                .orElseThrow();
    }

    static List<String> codes(Solution solution) {
        return solution.summary().warnings().stream().map(Warning::code).toList();
    }
}
