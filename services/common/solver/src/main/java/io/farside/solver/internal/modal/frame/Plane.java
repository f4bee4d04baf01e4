package io.farside.solver.internal.modal.frame;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An offset and a slope for each axis, or nothing if the array is empty. A plane is harmonic, so every problem treats it
 * as it does the constant mode, and it passes unshrunk. Slopes are per box length, about the box's centre.
 */
public final class Plane {
    public static final double[] NONE = {};

    private Plane() {}

    public static void add(double[] values, double factor, double[] plane, Box box, Layout layout) {
        if (plane.length == 0) {
            return;
        }
        Rows rows = Rows.of(box, layout);
        double[] along = Dense.scaled(rows.along(), factor * plane[plane.length - 1]);
        for (int row = 0; row < values.length / along.length; row++) {
            double level = factor * Dense.dot(plane, rows.terms(row));
            int start = row * along.length;
            for (int i = 0; i < along.length; i++) {
                values[start + i] += level + along[i];
            }
        }
    }

    /** The least-squares plane through the samples that are not NaN, among the planes that the box's edges allow. */
    public static double[] through(double[] values, Box box, Layout layout) {
        if (box.axes().stream()
                .anyMatch(axis -> axis.low().holdsValue() || axis.high().holdsValue())) {
            return NONE;
        }
        double[] plane = new double[box.dimensions() + 1];
        double[][] products = new double[plane.length][plane.length];
        double[] withData = new double[plane.length];
        Rows rows = Rows.of(box, layout);
        for (int row = 0; row < values.length / rows.along().length; row++) {
            addRow(values, row * rows.along().length, rows.along(), rows.terms(row), products, withData);
        }
        // A plane through so few samples would leave nothing from which to judge the noise.
        int terms = products[0][0] > plane.length + 1 ? plane.length : 1;
        List<double[]> directions = new ArrayList<>();
        for (int term = 0; term < terms; term++) {
            if (term > 0
                    && !(box.axis(term - 1).low().isOpen()
                            && box.axis(term - 1).high().isOpen())) {
                continue;
            }
            double[] direction = new double[plane.length];
            direction[term] = 1;
            for (double[] other : directions) {
                Dense.addScaled(
                        direction, -overlap(direction, products, other) / overlap(other, products, other), other);
            }
            // Samples that nearly lie on a line say nothing of the slope across it.
            double size = overlap(direction, products, direction);
            if (size > 1e-3 * products[term][term]) {
                Dense.addScaled(plane, Dense.dot(withData, direction) / size, direction);
                directions.add(direction);
            }
        }
        return plane;
    }

    /** Adds a row's share of the normal equations. Along it, only the last term changes. */
    private static void addRow(
            double[] values, int start, double[] along, double[] terms, double[][] products, double[] withData) {
        double count = 0;
        double places = 0;
        double squares = 0;
        double sum = 0;
        double moment = 0;
        for (int i = 0; i < along.length; i++) {
            if (!Double.isNaN(values[start + i])) {
                count++;
                places += along[i];
                squares += along[i] * along[i];
                sum += values[start + i];
                moment += values[start + i] * along[i];
            }
        }
        int last = terms.length - 1;
        for (int term = 0; term <= last; term++) {
            Dense.addScaled(products[term], count * terms[term], terms);
            products[term][last] += places * terms[term];
        }
        Dense.addScaled(products[last], places, terms);
        products[last][last] += squares;
        Dense.addScaled(withData, sum, terms);
        withData[last] += moment;
    }

    private static double overlap(double[] one, double[][] products, double[] other) {
        double sum = 0;
        for (int term = 0; term < one.length; term++) {
            sum += one[term] * Dense.dot(products[term], other);
        }
        return sum;
    }

    /**
     * A layout as rows along x, in box lengths from the box's centre. A scattered point is a row of its own.
     *
     * @param starts for each axis, where each row starts
     * @param along how far each sample of a row lies from its start
     */
    private record Rows(double[][] starts, double[] along) {
        static Rows of(Box box, Layout layout) {
            int last = box.dimensions() - 1;
            Layout firsts = layout;
            double[] along = {0};
            if (layout instanceof Layout.Grid grid) {
                Layout.Axis x = grid.axes().get(last);
                List<Layout.Axis> axes = new ArrayList<>(grid.axes());
                axes.set(last, new Layout.Axis(1, x.spacing(), x.origin()));
                firsts = new Layout.Grid(axes);
                along = IntStream.range(0, x.count())
                        .mapToDouble(i -> i * x.spacing() / box.axis(last).length())
                        .toArray();
            }
            double[][] starts = new double[last + 1][];
            for (int index = 0; index <= last; index++) {
                BoxAxis axis = box.axis(index);
                starts[index] = Arrays.stream(Positions.along(firsts, index))
                        .map(at -> (at - axis.wall()) / axis.length() - 0.5)
                        .toArray();
            }
            return new Rows(starts, along);
        }

        /** What the offset and each slope are multiplied by at a row's start. */
        double[] terms(int row) {
            double[] terms = new double[starts.length + 1];
            terms[0] = 1;
            for (int axis = 0; axis < starts.length; axis++) {
                terms[axis + 1] = starts[axis][row];
            }
            return terms;
        }
    }
}
