package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The narrow-band path: the modes' values as a small matrix, at any positions. */
final class MatrixMap implements AxisMap {
    private final double[][] byPosition;
    private final double[][] byMode;

    MatrixMap(BoxAxis axis, int modes, double[] positions) {
        this(IntStream.range(0, modes)
                .mapToObj(mode -> axis.values(mode, positions))
                .toArray(double[][]::new));
    }

    private MatrixMap(double[][] byMode) {
        this.byMode = byMode;
        byPosition = Dense.transpose(byMode);
    }

    /**
     * A run of an axis's own samples, with the modes made orthonormal on all of them. Each is corrected only by lower
     * ones, so that a smooth field leaks nothing into the high modes, where it would be amplified.
     */
    static MatrixMap orthonormal(BoxAxis axis, int modes, int offset, int count) {
        double[] positions = Positions.along(new Layout.Grid(List.of(axis.samples())), 0);
        double[] weights =
                IntStream.range(0, axis.count()).mapToDouble(axis::weight).toArray();
        double[][] rows = new double[modes][];
        for (int mode = 0; mode < modes; mode++) {
            double[] row = axis.values(mode, positions);
            for (int pass = 0; pass < 2; pass++) {
                double[] weighted = Dense.product(row, weights);
                for (int lower = 0; lower < mode; lower++) {
                    Dense.addScaled(row, -Dense.dot(rows[lower], weighted), rows[lower]);
                }
            }
            rows[mode] = Dense.scaled(row, 1 / Math.sqrt(Dense.dot(row, Dense.product(row, weights))));
        }
        return new MatrixMap(Arrays.stream(rows)
                .map(row -> Arrays.copyOfRange(row, offset, offset + count))
                .toArray(double[][]::new));
    }

    @Override
    public double[] evaluate(double[] coefficients) {
        return Dense.rotate(byPosition, coefficients);
    }

    @Override
    public double[] project(double[] values) {
        return Dense.rotate(byMode, values);
    }

    @Override
    public double[] evaluateSquares(double[] coefficients) {
        double[][] squares = Dense.transpose(byMode);
        for (double[] row : squares) {
            for (int mode = 0; mode < row.length; mode++) {
                row[mode] *= row[mode];
            }
        }
        return Dense.rotate(squares, coefficients);
    }
}
