package io.farside.bench;

import io.farside.solver.Field;
import io.farside.solver.Settings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/**
 * One noisy problem with a known answer. Its data is computed on a finer grid than the solver gets, so that it is not the
 * solver's own model run backwards.
 *
 * @param gains with {@code data}, the problem mode by mode: data = gain·truth + noise
 * @param noiseEnergy the expected sum of that noise's squares
 */
record Trial(
        Settings settings,
        Family family,
        Cells cells,
        Map<String, Field> inputs,
        double[] truth,
        double[] gains,
        double[] data,
        double noiseEnergy) {

    /** The measured input is gain·hidden + coupling·known, where the known field is measured too if it has a name. */
    private record Physics(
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
    }

    /** The noise's level is relative to each input's root mean square. */
    static Trial draw(String problem, Family family, int[] shape, double level, Random random) {
        Cells cells = new Cells(shape, 1.0 / shape[shape.length - 1], random.nextBoolean());
        Cells finer = cells.finer();
        Physics physics = Physics.draw(problem, random);
        double[] hidden = finer.sample(family.draw(random, cells.fixed()));
        double[] known = Arrays.stream(finer.sample(Family.DIPOLES.draw(random, cells.fixed())))
                .map(v -> physics.knownSize() * v)
                .toArray();
        double[] knownModes = finer.toModes(known);
        double[] modes = finer.toModes(hidden);
        double[] fine = finer.wavenumbers();
        Arrays.setAll(
                modes,
                i -> physics.gain().applyAsDouble(fine[i]) * modes[i]
                        + physics.coupling().applyAsDouble(fine[i]) * knownModes[i]);
        Noisy measured = Noisy.of(cells.pickFrom(finer.toField(modes)), level, random);
        Noisy second = Noisy.of(cells.pickFrom(known), level, random);

        double[] couplings =
                Arrays.stream(cells.wavenumbers()).map(physics.coupling()).toArray();
        double[] data = cells.toModes(measured.values());
        double[] secondModes = cells.toModes(second.values());
        Arrays.setAll(data, i -> data[i] - couplings[i] * secondModes[i]);
        Map<String, Field> inputs = new HashMap<>(Map.of(physics.measured(), Field.ofShape(measured.values(), shape)));
        if (!physics.known().isEmpty()) {
            inputs.put(physics.known(), Field.ofShape(second.values(), shape));
        }
        Map<String, String> options = new HashMap<>(physics.options());
        options.put("spacing", "" + cells.spacing());
        options.put("edges", cells.fixed() ? "fixed:0" : "insulated");
        return new Trial(
                Settings.parse(problem, options),
                family,
                cells,
                inputs,
                cells.pickFrom(hidden),
                Arrays.stream(cells.wavenumbers()).map(physics.gain()).toArray(),
                data,
                Arrays.stream(couplings)
                        .map(c -> measured.variance() + c * c * second.variance())
                        .sum());
    }

    private record Noisy(double[] values, double variance) {
        static Noisy of(double[] clean, double level, Random random) {
            double variance = level
                    * level
                    * Arrays.stream(clean).map(v -> v * v).average().orElseThrow();
            return new Noisy(
                    Arrays.stream(clean)
                            .map(v -> v + Math.sqrt(variance) * random.nextGaussian())
                            .toArray(),
                    variance);
        }
    }

    /** The norm of a field's difference from the truth. */
    double error(double[] field) {
        double squares = 0;
        for (int i = 0; i < field.length; i++) {
            squares += Math.pow(field[i] - truth[i], 2);
        }
        return Math.sqrt(squares);
    }
}
