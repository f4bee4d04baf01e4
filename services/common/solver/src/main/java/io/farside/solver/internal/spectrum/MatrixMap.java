package io.farside.solver.internal.spectrum;

/** The narrow-band path: the modes' values as a small matrix, at any positions. */
final class MatrixMap implements AxisMap {
    private final double[][] byPosition;
    private final double[][] byMode;

    MatrixMap(BoxAxis axis, int modes, double[] positions) {
        byMode = new double[modes][positions.length];
        for (int mode = 0; mode < modes; mode++) {
            for (int i = 0; i < positions.length; i++) {
                byMode[mode][i] = axis.value(mode, positions[i]);
            }
        }
        byPosition = Dense.transpose(byMode);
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
