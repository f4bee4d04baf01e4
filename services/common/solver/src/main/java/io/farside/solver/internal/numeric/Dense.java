package io.farside.solver.internal.numeric;

import java.util.Arrays;

/** Dense kernels, written as loops over whole rows because those are the ones that the JIT vectorises. */
public final class Dense {
    private Dense() {}

    /** Adds the first {@code count} rows, each times its weight, to a range of {@code sum}. */
    public static void accumulate(double[] sum, int from, int to, double[] weights, double[][] rows, int count) {
        int row = 0;
        for (; row + 3 < count; row += 4) {
            double w0 = weights[row];
            double w1 = weights[row + 1];
            double w2 = weights[row + 2];
            double w3 = weights[row + 3];
            double[] r0 = rows[row];
            double[] r1 = rows[row + 1];
            double[] r2 = rows[row + 2];
            double[] r3 = rows[row + 3];
            for (int i = from; i < to; i++) {
                sum[i] += w0 * r0[i] + w1 * r1[i] + w2 * r2[i] + w3 * r3[i];
            }
        }
        for (; row < count; row++) {
            addScaled(sum, from, to, weights[row], rows[row]);
        }
    }

    public static void addScaled(double[] sum, double weight, double[] row) {
        addScaled(sum, 0, row.length, weight, row);
    }

    public static void addScaled(double[] sum, int from, int to, double weight, double[] row) {
        for (int i = from; i < to; i++) {
            sum[i] += weight * row[i];
        }
    }

    public static double dot(double[] left, double[] right) {
        return dot(left, 0, right, 0, left.length);
    }

    /** Four sums, because one would wait for its own last addition. */
    public static double dot(double[] left, int leftAt, double[] right, int rightAt, int length) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            first += left[leftAt + i] * right[rightAt + i];
            second += left[leftAt + i + 1] * right[rightAt + i + 1];
            third += left[leftAt + i + 2] * right[rightAt + i + 2];
            fourth += left[leftAt + i + 3] * right[rightAt + i + 3];
        }
        for (; i < length; i++) {
            first += left[leftAt + i] * right[rightAt + i];
        }
        return (first + second) + (third + fourth);
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    public static double[] scaled(double[] values, double factor) {
        double[] scaled = new double[values.length];
        addScaled(scaled, factor, values);
        return scaled;
    }

    /** Adds the products of the first {@code count} entries. */
    public static void addProduct(double[] sum, int count, double[] left, double[] right) {
        for (int i = 0; i < count; i++) {
            sum[i] += left[i] * right[i];
        }
    }

    /** Multiplies the first {@code count} values, each by its own factor. */
    public static void multiply(double[] values, int count, double[] factors) {
        for (int i = 0; i < count; i++) {
            values[i] *= factors[i];
        }
    }

    public static double[] product(double[] left, double[] right) {
        double[] product = new double[left.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = left[i] * right[i];
        }
        return product;
    }

    public static double[][] transpose(double[][] matrix) {
        double[][] transposed = new double[matrix[0].length][matrix.length];
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < transposed.length; column++) {
                transposed[column][row] = matrix[row][column];
            }
        }
        return transposed;
    }

    public static void scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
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

    /** A new array. */
    public static double[] plus(double[] values, double weight, double[] others) {
        double[] sum = values.clone();
        addScaled(sum, weight, others);
        return sum;
    }
}
