package io.farside.solver.internal.sideways.body;

import io.farside.solver.internal.numeric.Dense;

/**
 * A model's shapes at any depth, as a polynomial on each of some panels.
 *
 * @param knots the panels' ends, ascending
 * @param places the same number in each panel
 * @param shapes at each place
 */
public record Profile(double[] knots, double[] places, double[][] shapes) {
    double[] change(double from, double to) {
        return Dense.plus(at(to), -1, at(from));
    }

    private double[] at(double place) {
        int order = places.length / (knots.length - 1);
        int panel = 0;
        while (panel + 2 < knots.length && place > knots[panel + 1]) {
            panel++;
        }
        double[] values = new double[shapes[0].length];
        for (int i = panel * order; i < (panel + 1) * order; i++) {
            double weight = 1;
            for (int j = panel * order; j < (panel + 1) * order; j++) {
                weight *= i == j ? 1 : (place - places[j]) / (places[i] - places[j]);
            }
            Dense.addScaled(values, weight, shapes[i]);
        }
        return values;
    }
}
