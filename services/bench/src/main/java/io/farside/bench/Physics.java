package io.farside.bench;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** The measured input is gain·hidden + coupling·known, where the known field is measured too if it has a name. */
record Physics(
        Map<String, String> options,
        String measured,
        String known,
        double knownSize,
        DoubleUnaryOperator gain,
        DoubleUnaryOperator coupling) {

    static Physics draw(String problem, Random random) {
        double share = random.nextDouble();
        double time = 4e-4 * Math.pow(20, share);
        double depth = 0.03 * Math.pow(6, share);
        double travel = 0.1 + share;
        return switch (problem) {
            case "backward-heat" ->
                new Physics(
                        Map.of("diffusivity", "1", "time", "" + time),
                        "later",
                        "",
                        0,
                        k -> Math.exp(-k * k * time),
                        k -> 0);
            case "cauchy" ->
                new Physics(
                        Map.of("depth", "" + depth),
                        "value",
                        "gradient",
                        1,
                        k -> 1 / Math.cosh(k * depth),
                        k -> -Math.tanh(k * depth) / k);
            default ->
                new Physics(
                        Map.of("speed", "1", "time", "" + travel),
                        "second",
                        "first",
                        0.05,
                        k -> Math.sin(k * travel) / k,
                        k -> Math.cos(k * travel));
        };
    }

    /** The measured input, without noise. */
    double[] measure(Cells cells, double[] hidden, double[] knownField) {
        double[] knownModes = cells.toModes(knownField);
        double[] modes = cells.toModes(hidden);
        double[] k = cells.wavenumbers();
        Arrays.setAll(modes, i -> gain.applyAsDouble(k[i]) * modes[i] + coupling.applyAsDouble(k[i]) * knownModes[i]);
        return cells.toField(modes);
    }

    double[] drawKnown(Cells cells, Random random) {
        return Arrays.stream(cells.sample(Family.DIPOLES.draw(random, cells.fixed())))
                .map(v -> knownSize * v)
                .toArray();
    }

    Map<String, Field> inputs(Layout layout, Noisy first, Noisy second) {
        Field field = new Field(layout, first.values());
        return known.isEmpty()
                ? Map.of(measured, field)
                : Map.of(measured, field, known, new Field(layout, second.values()));
    }
}
