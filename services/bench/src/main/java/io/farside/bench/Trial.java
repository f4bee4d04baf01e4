package io.farside.bench;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/**
 * One noisy problem with a known answer. Its data is computed on a finer grid than the solver gets, so that it is not the
 * solver's own model run backwards.
 *
 * @param gains with {@code data}, the problem mode by mode: data = gain·truth + noise
 * @param noiseEnergy the expected sum of that noise's squares
 */
record Trial(
        String problem,
        Map<String, String> options,
        Family family,
        Cells cells,
        Map<String, Field> inputs,
        double[] truth,
        double[] gains,
        double[] data,
        double noiseEnergy) {

    /** The noise's level is relative to each input's root mean square. */
    static Trial draw(String problem, Family family, int[] shape, double level, Random random) {
        Cells cells = new Cells(shape, 1.0 / shape[shape.length - 1], random.nextBoolean());
        Cells finer = cells.finer();
        Physics physics = Physics.draw(problem, random);
        double[] hidden = finer.sample(family.draw(random, cells.fixed()));
        double[] known = physics.drawKnown(finer, random);
        Noisy measured = Noisy.of(cells.pickFrom(physics.measure(finer, hidden, known)), level, random);
        Noisy second = Noisy.of(cells.pickFrom(known), level, random);

        double[] couplings =
                Arrays.stream(cells.wavenumbers()).map(physics.coupling()).toArray();
        double[] data = cells.toModes(measured.values());
        double[] secondModes = cells.toModes(second.values());
        Arrays.setAll(data, i -> data[i] - couplings[i] * secondModes[i]);
        Map<String, String> options = new HashMap<>(physics.options());
        options.put("spacing", "" + cells.spacing());
        options.put("edges", cells.fixed() ? "fixed:0" : "insulated");
        return new Trial(
                problem,
                options,
                family,
                cells,
                physics.inputs(Layout.Grid.ofShape(shape), measured, second),
                cells.pickFrom(hidden),
                Arrays.stream(cells.wavenumbers()).map(physics.gain()).toArray(),
                data,
                Arrays.stream(couplings)
                        .map(c -> measured.variance() + c * c * second.variance())
                        .sum());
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
