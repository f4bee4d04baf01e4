package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import java.util.Arrays;

/** Coordinates of a layout's samples. Axes are numbered as a box's are, slowest first. */
public final class Positions {
    private Positions() {}

    public static double coordinate(Layout.Points points, int point, int axis) {
        return points.coordinates()[(point + 1) * points.dimensions() - 1 - axis];
    }

    /** One coordinate of every sample. */
    public static double[] along(Layout layout, int axis) {
        double[] coordinates = new double[layout.size()];
        if (layout instanceof Layout.Grid grid) {
            Layout.Axis line = grid.axes().get(axis);
            int stride = stride(grid.shape(), axis);
            int period = stride * line.count();
            for (int step = 0; step < line.count(); step++) {
                Arrays.fill(coordinates, step * stride, (step + 1) * stride, line.origin() + step * line.spacing());
            }
            for (int start = period; start < coordinates.length; start += period) {
                System.arraycopy(coordinates, 0, coordinates, start, period);
            }
        } else {
            Arrays.setAll(coordinates, i -> coordinate((Layout.Points) layout, i, axis));
        }
        return coordinates;
    }

    public static Layout.Points asPoints(Layout layout) {
        int dimensions = layout.dimensions();
        double[] coordinates = new double[layout.size() * dimensions];
        for (int axis = 0; axis < dimensions; axis++) {
            double[] positions = along(layout, axis);
            for (int i = 0; i < positions.length; i++) {
                coordinates[(i + 1) * dimensions - 1 - axis] = positions[i];
            }
        }
        return new Layout.Points(dimensions, coordinates);
    }

    /** How far apart neighbours along an axis are in a row-major array. */
    public static int stride(int[] shape, int axis) {
        int stride = 1;
        for (int faster = axis + 1; faster < shape.length; faster++) {
            stride = Math.multiplyExact(stride, shape[faster]);
        }
        return stride;
    }

    public static String axisName(int axis, int dimensions) {
        return String.valueOf("xyz".charAt(dimensions - 1 - axis));
    }
}
