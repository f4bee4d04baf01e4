package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;

/**
 * Differences and blurs of fields on a grid.
 *
 * @param body 1 for the places in the body, and 0 for the rest
 */
record Stencils(Layout.Grid grid, double[] body) {
    private static final double BLUR_REACH = 2.5; // In standard deviations

    int stride(int index) {
        return Positions.stride(grid.shape(), index);
    }

    /** For each axis, the slope from each place to the next one in the body. */
    double[][] slopes(double[] field) {
        double[][] slopes = new double[grid.dimensions()][field.length];
        for (int index = 0; index < slopes.length; index++) {
            int stride = stride(index);
            int block = stride * grid.axes().get(index).count();
            double factor = 1 / grid.axes().get(index).spacing();
            double[] slope = slopes[index];
            for (int start = 0; start < field.length; start += block) {
                for (int i = start; i < start + block - stride; i++) {
                    slope[i] = (field[i + stride] - field[i]) * factor * body[i] * body[i + stride];
                }
            }
        }
        return slopes;
    }

    /** The transpose of {@link #slopes}, of those slopes times a weight for each place. */
    double[] divergence(double[][] slopes, double[] weights) {
        double[] field = new double[weights.length];
        for (int index = 0; index < slopes.length; index++) {
            int stride = stride(index);
            double factor = 1 / grid.axes().get(index).spacing();
            double[] slope = slopes[index];
            for (int i = 0; i < field.length - stride; i++) {
                double flow = factor * weights[i] * slope[i];
                field[i] -= flow;
                field[i + stride] += flow;
            }
        }
        return field;
    }

    double[] squaredSlope(double[] field) {
        double[] squares = new double[field.length];
        for (double[] slope : slopes(field)) {
            Dense.addProduct(squares, squares.length, slope, slope);
        }
        return squares;
    }

    double[] steepness(double[] field) {
        double[] steepness = squaredSlope(field);
        Arrays.setAll(steepness, i -> Math.sqrt(steepness[i]));
        return steepness;
    }

    /** The mean around each place, weighted by a Gaussian of this standard deviation in metres. */
    double[] blurred(double[] field, double width) {
        double[] sums = Dense.product(field, body);
        double[] weights = body;
        for (int index = 0; index < grid.dimensions(); index++) {
            sums = spread(sums, index, width);
            weights = spread(weights, index, width);
        }
        for (int i = 0; i < sums.length; i++) {
            sums[i] = weights[i] > 0 ? sums[i] / weights[i] : 0;
        }
        return sums;
    }

    private double[] spread(double[] field, int index, double width) {
        Layout.Axis axis = grid.axes().get(index);
        int stride = stride(index);
        int block = stride * axis.count();
        double[] sums = field.clone();
        for (int step = 1; step < axis.count() && (step - 0.5) * axis.spacing() < BLUR_REACH * width; step++) {
            double weight = Math.exp(-Math.pow(step * axis.spacing() / width, 2) / 2);
            int shift = step * stride;
            for (int start = 0; start < field.length; start += block) {
                for (int i = start; i < start + block - shift; i++) {
                    sums[i] += weight * field[i + shift];
                    sums[i + shift] += weight * field[i];
                }
            }
        }
        return sums;
    }
}
