package io.farside.solver.internal.spectrum;

/**
 * The factor UᵀU of a symmetric matrix that is at least the identity, as every whitened posterior precision is. That
 * bound lets a pivot spoiled by rounding be repaired, where a general library has to give up.
 */
public final class Cholesky {
    /** Row i holds column i of U, and the rows' own upper parts are zero. */
    private final double[][] lower;

    private final double[][] upper;

    /** Reads the upper triangle, and takes the array over. */
    public Cholesky(double[][] matrix) {
        int size = matrix.length;
        upper = matrix;
        double[] weights = new double[size];
        for (int row = 0; row < size; row++) {
            for (int earlier = 0; earlier < row; earlier++) {
                weights[earlier] = -upper[earlier][row];
            }
            double[] current = upper[row];
            Dense.accumulate(current, row, size, weights, upper, row);
            double pivot = Math.sqrt(Math.max(current[row], 1));
            for (int column = 0; column < size; column++) {
                current[column] = column > row ? current[column] / pivot : 0;
            }
            current[row] = pivot;
        }
        lower = size == 0 ? upper : Dense.transpose(upper);
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < upper.length; i++) {
            sum += 2 * Math.log(upper[i][i]);
        }
        return sum;
    }

    public double[] solve(double[] right) {
        double[] result = right.clone();
        for (int row = 0; row < result.length; row++) {
            double value = result[row] / upper[row][row];
            Dense.addScaled(result, row + 1, result.length, -value, upper[row]);
            result[row] = value;
        }
        return solveUpper(result);
    }

    /** U⁻¹ times a vector. It turns unit white noise into a draw whose covariance is the matrix's inverse. */
    public double[] solveUpper(double[] right) {
        double[] result = right.clone();
        for (int row = result.length - 1; row >= 0; row--) {
            result[row] /= lower[row][row];
            Dense.addScaled(result, 0, row, -result[row], lower[row]);
        }
        return result;
    }
}
