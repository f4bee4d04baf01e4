package io.farside.bench;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** A few sensors at random places in a unit line or square, with the truth at them or on a grid over the whole body. */
record ScatteredTrial(String problem, Map<String, String> options, Map<String, Field> inputs, double[] truth) {
    private static final int[][] GRIDS = {{300}, {40, 40}};

    /** With the result at the sensors, the edges are left open, since nothing says where the walls are. */
    static ScatteredTrial draw(
            String problem, Family family, int dimensions, int sensors, double level, boolean onGrid, Random random) {
        int[] shape = GRIDS[dimensions - 1];
        Cells cells = new Cells(shape, 1.0 / shape[0], random.nextBoolean());
        Cells finer = cells.finer();
        Physics physics = Physics.draw(problem, random);
        double[] hidden = finer.sample(family.draw(random, cells.fixed()));
        double[] known = physics.drawKnown(finer, random);
        int[] places = random.ints(0, finer.size()).distinct().limit(sensors).toArray();
        int side = finer.shape()[0];
        double[] coordinates = IntStream.range(0, sensors * dimensions)
                .map(i -> i % dimensions == 0 ? places[i / dimensions] % side : places[i / dimensions] / side)
                .mapToDouble(cell -> (cell + 0.5) / side)
                .toArray();
        Map<String, Field> inputs = physics.inputs(
                new Layout.Points(dimensions, coordinates),
                Noisy.of(at(places, physics.measure(finer, hidden, known)), level, random),
                Noisy.of(at(places, known), level, random));
        Map<String, String> options = new HashMap<>(physics.options());
        if (onGrid) {
            String range = cells.spacing() / 2 + ":" + (1 - cells.spacing() / 2) + ":" + shape[0];
            options.put("grid", String.join(",", Collections.nCopies(dimensions, range)));
            options.put("edges", cells.fixed() ? "fixed:0" : "insulated");
        }
        return new ScatteredTrial(problem, options, inputs, onGrid ? cells.pickFrom(hidden) : at(places, hidden));
    }

    private static double[] at(int[] places, double[] field) {
        return Arrays.stream(places).mapToDouble(place -> field[place]).toArray();
    }

    Score score(String prior) {
        return Score.of(problem, options, prior, inputs, truth);
    }
}
