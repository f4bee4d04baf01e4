package io.farside.bench;

import io.farside.solver.Field;
import io.farside.solver.Settings;
import io.farside.solver.Solution;
import io.farside.solver.Solver;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** Fields whose constants differ from those that their users state. Each is 48×64, with insulated edges. */
enum RoughField {
    WALL("Wall cooled by air, typical doubts"),
    HEAT("Backward heat, diffusivity ± 10 %"),
    HEAT_FAR("Backward heat, diffusivity ± 30 %"),
    WAVE("Wave, speed ± 3 %");

    private static final int[] SHAPE = {48, 64};
    private static final Cells CELLS = new Cells(SHAPE, 1.0 / 64, false);

    final String title;

    RoughField(String title) {
        this.title = title;
    }

    DoubtAccuracy.Score score(Random random) {
        Family[] families = Family.values();
        double[] shape = CELLS.sample(families[random.nextInt(families.length)].draw(random, false));
        double[] truth = this == WALL
                ? Arrays.stream(shape).map(value -> 700 + 100 * value).toArray()
                : shape;
        Map<String, String> options = new HashMap<>(Map.of("spacing", "" + CELLS.spacing(), "edges", "insulated"));
        Map<String, Field> inputs = new HashMap<>();
        double off = random.nextGaussian();
        String problem = switch (this) {
            case WALL -> {
                double depth = 0.06 * Math.exp(0.01 * random.nextGaussian());
                double biot = 10 / 1.2 * Math.exp(0.3 * off + 0.1 * random.nextGaussian());
                double ambient = 20 + 2 * random.nextGaussian();
                double[] excess = through(
                        Arrays.stream(truth).map(value -> value - ambient).toArray(),
                        k -> 1 / (Math.cosh(k * depth) + biot * Math.sinh(k * depth) / k));
                inputs.put(
                        "value",
                        noisy(
                                Arrays.stream(excess)
                                        .map(value -> value + ambient)
                                        .toArray(),
                                0.05,
                                random));
                options.putAll(Map.of("layer", "60mm:1.2", "convection", "10", "ambient", "20C", "doubt", "typical"));
                yield "cauchy";
            }
            case HEAT, HEAT_FAR -> {
                double share = this == HEAT ? 0.1 : 0.3;
                inputs.put(
                        "later",
                        noisy(through(truth, k -> Math.exp(-k * k * 1e-3 * Math.exp(share * off))), 3e-3, random));
                options.putAll(Map.of("diffusivity", "1+-" + share, "time", "1e-3"));
                yield "backward-heat";
            }
            case WAVE -> {
                double speed = Math.exp(0.03 * off);
                inputs.put("first", noisy(new double[truth.length], 3e-4, random));
                inputs.put(
                        "second", noisy(through(truth, k -> Math.sin(speed * k * 0.05) / (speed * k)), 3e-4, random));
                options.putAll(Map.of("speed", "1+-3%", "time", "0.05"));
                yield "wave";
            }
        };
        return DoubtAccuracy.Score.of(options, truth, given -> {
            Solution found = Solver.of(Settings.parse(problem, given)).solve(inputs);
            return new DoubtAccuracy.Answer(
                    found.field().values(),
                    found.standardDeviation().values(),
                    found.summary().warnings());
        });
    }

    private static double[] through(double[] field, DoubleUnaryOperator gain) {
        double[] modes = CELLS.toModes(field);
        double[] wavenumbers = CELLS.wavenumbers();
        Arrays.setAll(modes, i -> modes[i] * gain.applyAsDouble(wavenumbers[i]));
        return CELLS.toField(modes);
    }

    private static Field noisy(double[] values, double noise, Random random) {
        return Field.ofShape(
                Arrays.stream(values)
                        .map(value -> value + noise * random.nextGaussian())
                        .toArray(),
                SHAPE);
    }
}
