package io.farside.solver.internal.numeric;

import java.util.Arrays;

/** The few dense operations that the inner loops need. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }

    public static void add(double[] target, double factor, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * source[i];
        }
    }

    public static void scale(double[] target, double factor) {
        for (int i = 0; i < target.length; i++) {
            target[i] *= factor;
        }
    }

    /** Sets {@code product} to a symmetric matrix times a vector. */
    public static void multiply(double[][] matrix, double[] vector, double[] product) {
        Arrays.fill(product, 0);
        for (int i = 0; i < vector.length; i++) {
            if (vector[i] != 0) {
                add(product, vector[i], matrix[i]);
            }
        }
    }

    /** Adds u vᵀ + v uᵀ, which keeps a symmetric matrix so to the last bit. */
    public static void addSymmetric(double[][] matrix, double[] u, double[] v) {
        for (int i = 0; i < u.length; i++) {
            double[] row = matrix[i];
            double ui = u[i];
            double vi = v[i];
            for (int j = 0; j < row.length; j++) {
                row[j] += ui * v[j] + vi * u[j];
            }
        }
    }

    /** Of the values that are numbers; NaN if there are none. */
    public static double quantile(double[] values, double share) {
        double[] sorted = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        return sorted.length == 0 ? Double.NaN : sorted[(int) (share * (sorted.length - 1) + 0.5)];
    }
}
