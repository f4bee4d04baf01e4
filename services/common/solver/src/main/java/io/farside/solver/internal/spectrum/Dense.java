package io.farside.solver.internal.spectrum;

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
        int length = left.length;
        double even = 0;
        double odd = 0;
        for (int i = 0; i + 1 < length; i += 2) {
            even += left[i] * right[i];
            odd += left[i + 1] * right[i + 1];
        }
        return even + odd + (length % 2 == 1 ? left[length - 1] * right[length - 1] : 0);
    }

    public static double[] scaled(double[] values, double factor) {
        double[] scaled = new double[values.length];
        addScaled(scaled, factor, values);
        return scaled;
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

    /** Multiplies a row-major array's slowest axis by a matrix, and returns that axis as the fastest. */
    public static double[] rotate(double[][] matrix, double[] array) {
        int inputs = matrix[0].length;
        int lines = array.length / inputs;
        double[] result = new double[Math.multiplyExact(lines, matrix.length)];
        if (lines == 1) {
            for (int output = 0; output < matrix.length; output++) {
                result[output] = dot(matrix[output], array);
            }
            return result;
        }
        int block = Math.min(lines, 1024);
        double[][] rows = new double[inputs][block];
        double[] sum = new double[block];
        for (int start = 0; start < lines; start += block) {
            int length = Math.min(block, lines - start);
            for (int input = 0; input < inputs; input++) {
                System.arraycopy(array, input * lines + start, rows[input], 0, length);
            }
            for (int output = 0; output < matrix.length; output++) {
                Arrays.fill(sum, 0);
                accumulate(sum, 0, length, matrix[output], rows, inputs);
                for (int i = 0; i < length; i++) {
                    result[(start + i) * matrix.length + output] = sum[i];
                }
            }
        }
        return result;
    }
}
