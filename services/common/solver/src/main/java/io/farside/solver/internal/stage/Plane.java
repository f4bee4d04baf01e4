package io.farside.solver.internal.stage;

import io.farside.solver.Layout;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An offset and a slope for each axis, or nothing if the array is empty. A plane is harmonic, so every problem treats it
 * as it does the constant mode, and it passes unshrunk. Slopes are per box length, about the box's centre.
 */
final class Plane {
    static final double[] NONE = {};

    private Plane() {}

    private static double[] centred(Box box, Layout layout, int index) {
        BoxAxis axis = box.axis(index);
        double[] coordinates = Positions.along(layout, index);
        Arrays.setAll(coordinates, i -> (coordinates[i] - axis.wall()) / axis.length() - 0.5);
        return coordinates;
    }

    static void add(double[] values, double factor, double[] plane, Box box, Layout layout) {
        for (int i = 0; plane.length > 0 && i < values.length; i++) {
            values[i] += factor * plane[0];
        }
        for (int axis = 0; axis + 1 < plane.length; axis++) {
            if (plane[axis + 1] != 0) {
                Dense.addScaled(values, factor * plane[axis + 1], centred(box, layout, axis));
            }
        }
    }

    /** The least-squares plane through the samples that are not NaN, among the planes that the box's edges allow. */
    static double[] through(double[] values, Box box, Layout layout) {
        if (box.axes().stream()
                .anyMatch(axis -> axis.low().holdsValue() || axis.high().holdsValue())) {
            return NONE;
        }
        double[] plane = new double[box.dimensions() + 1];
        double[] rest = Arrays.stream(values).map(v -> Double.isNaN(v) ? 0 : v).toArray();
        List<double[]> directions = new ArrayList<>();
        List<double[]> recipes = new ArrayList<>();
        // A plane through so few samples would leave nothing from which to judge the noise.
        int terms = Arrays.stream(values).filter(v -> !Double.isNaN(v)).count() > plane.length + 1 ? plane.length : 1;
        for (int term = 0; term < terms; term++) {
            if (term > 0
                    && !(box.axis(term - 1).low().isOpen()
                            && box.axis(term - 1).high().isOpen())) {
                continue;
            }
            double[] direction = term == 0 ? new double[values.length] : centred(box, layout, term - 1);
            for (int i = 0; i < values.length; i++) {
                direction[i] = Double.isNaN(values[i]) ? 0 : term == 0 ? 1 : direction[i];
            }
            double[] recipe = new double[plane.length];
            recipe[term] = 1;
            double before = Dense.dot(direction, direction);
            for (int earlier = 0; earlier < directions.size(); earlier++) {
                double[] other = directions.get(earlier);
                double overlap = Dense.dot(direction, other) / Dense.dot(other, other);
                Dense.addScaled(direction, -overlap, other);
                Dense.addScaled(recipe, -overlap, recipes.get(earlier));
            }
            // Samples that nearly lie on a line say nothing of the slope across it.
            if (Dense.dot(direction, direction) > 1e-3 * before) {
                double amount = Dense.dot(rest, direction) / Dense.dot(direction, direction);
                Dense.addScaled(rest, -amount, direction);
                Dense.addScaled(plane, amount, recipe);
                directions.add(direction);
                recipes.add(recipe);
            }
        }
        return plane;
    }
}
