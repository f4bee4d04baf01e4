package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;

/**
 * A vector and a symmetric matrix that transform together. Going forward they are the state's mean and covariance; going
 * back they are the smoother's r and N, which take the transposed operations.
 */
final class Moments {
    final double[] vector;
    final double[][] matrix;
    private final double[] work;

    Moments(int size) {
        vector = new double[size];
        matrix = new double[size][size];
        work = new double[size];
    }

    void clear() {
        Arrays.fill(vector, 0);
        Arrays.stream(matrix).forEach(row -> Arrays.fill(row, 0));
    }

    /** A copy of the first {@code size} elements. */
    Checkpoint checkpoint(double time, int size) {
        double[][] covariance = new double[size][];
        Arrays.setAll(covariance, row -> Arrays.copyOf(matrix[row], size));
        return new Checkpoint(time, Arrays.copyOf(vector, size), covariance);
    }

    /** Fills and returns {@code product} with the matrix times a vector, which is often sparse. */
    double[] times(double[] factors, double[] product) {
        Arrays.fill(product, 0);
        for (int i = 0; i < factors.length; i++) {
            if (factors[i] != 0) {
                Dense.addScaled(product, factors[i], matrix[i]);
            }
        }
        return product;
    }

    /** Adds u vᵀ + v uᵀ, which keeps the matrix symmetric to the last bit. */
    void addSymmetric(double[] u, double[] v) {
        for (int i = 0; i < u.length; i++) {
            double[] row = matrix[i];
            double ui = u[i];
            double vi = v[i];
            for (int j = 0; j < row.length; j++) {
                row[j] += ui * v[j] + vi * u[j];
            }
        }
    }

    void scale(double[] factors) {
        for (int i = 0; i < vector.length; i++) {
            double[] row = matrix[i];
            double factor = factors[i];
            vector[i] *= factor;
            for (int j = 0; j < row.length; j++) {
                row[j] *= factor * factors[j];
            }
        }
    }

    /** Adds {@code gains} times one element to the vector. */
    void spread(int source, double[] gains) {
        System.arraycopy(matrix[source], 0, work, 0, work.length);
        Dense.addScaled(work, matrix[source][source] / 2, gains);
        addSymmetric(gains, work);
        Dense.addScaled(vector, vector[source], gains);
    }

    /** The transpose of {@link #spread}. */
    void gather(int target, double[] gains) {
        times(gains, work);
        double corner = matrix[target][target] + 2 * work[target] + Dense.dot(gains, work);
        for (int i = 0; i < work.length; i++) {
            matrix[target][i] += work[i];
            matrix[i][target] = matrix[target][i];
        }
        matrix[target][target] = corner;
        vector[target] += Dense.dot(gains, vector);
    }

    /** Applies a small square map, or its transpose, to the elements from {@code start} on. */
    void mix(int start, double[][] map, boolean transposed) {
        mix(vector, start, map, transposed, work);
        for (double[] row : matrix) {
            mix(row, start, map, transposed, work);
        }
        for (int i = 0; i < matrix.length; i++) {
            if (i < start || i >= start + map.length) {
                for (int j = start; j < start + map.length; j++) {
                    matrix[j][i] = matrix[i][j];
                }
            }
        }
        for (int i = 0; i < map.length; i++) {
            for (int j = 0; j < i; j++) {
                double swapped = matrix[start + i][start + j];
                matrix[start + i][start + j] = matrix[start + j][start + i];
                matrix[start + j][start + i] = swapped;
            }
        }
        for (int i = 0; i < map.length; i++) {
            mix(matrix[start + i], start, map, transposed, work);
            for (int j = 0; j < i; j++) {
                matrix[start + j][start + i] = matrix[start + i][start + j];
            }
        }
    }

    static void mix(double[] values, int start, double[][] map, boolean transposed, double[] work) {
        System.arraycopy(values, start, work, 0, map.length);
        for (int i = 0; i < map.length; i++) {
            double sum = 0;
            for (int j = 0; j < map.length; j++) {
                sum += (transposed ? map[j][i] : map[i][j]) * work[j];
            }
            values[start + i] = sum;
        }
    }

    /** Adds variance along a direction that covers the elements from {@code start} on. */
    void widen(int start, double[] direction, double variance) {
        for (int i = 0; i < direction.length; i++) {
            double[] row = matrix[start + i];
            for (int j = 0; j < direction.length; j++) {
                row[start + j] += variance * (direction[i] * direction[j]);
            }
        }
    }

    double vectorAlong(int start, double[] direction) {
        double sum = 0;
        for (int i = 0; i < direction.length; i++) {
            sum += direction[i] * vector[start + i];
        }
        return sum;
    }

    double matrixAlong(int start, double[] direction) {
        double sum = 0;
        for (int i = 0; i < direction.length; i++) {
            for (int j = 0; j < direction.length; j++) {
                sum += direction[i] * direction[j] * matrix[start + i][start + j];
            }
        }
        return sum;
    }
}
