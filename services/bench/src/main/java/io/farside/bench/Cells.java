package io.farside.bench;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;

/** A box of cells with insulated or fixed walls, and its modes by plain matrix products. */
record Cells(int[] shape, double spacing, boolean fixed) {
    private record Transform(int count, boolean fixed, boolean forward) {}

    private static final Map<Transform, double[][]> MATRICES = new ConcurrentHashMap<>();

    int size() {
        return Arrays.stream(shape).reduce(1, Math::multiplyExact);
    }

    /** The same box with each cell split in three along every axis, so that the old centres are among the new. */
    Cells finer() {
        return new Cells(Arrays.stream(shape).map(count -> 3 * count).toArray(), spacing / 3, fixed);
    }

    private double[] each(ToDoubleFunction<int[]> formula) {
        double[] values = new double[size()];
        int[] index = new int[shape.length];
        for (int i = 0; i < values.length; i++) {
            int rest = i;
            for (int axis = shape.length - 1; axis >= 0; axis--) {
                index[axis] = rest % shape[axis];
                rest /= shape[axis];
            }
            values[i] = formula.applyAsDouble(index);
        }
        return values;
    }

    /** The formula gets each coordinate as a share of its side. */
    double[] sample(ToDoubleFunction<double[]> formula) {
        double[] position = new double[shape.length];
        return each(index -> {
            Arrays.setAll(position, axis -> (index[axis] + 0.5) / shape[axis]);
            return formula.applyAsDouble(position);
        });
    }

    double[] pickFrom(double[] finer) {
        return each(index -> {
            int position = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                position = position * 3 * shape[axis] + 3 * index[axis] + 1;
            }
            return finer[position];
        });
    }

    /** The size of a field's gradient, from central differences, which are one-sided at a wall. */
    double[] slopes(double[] values) {
        double[] squares = new double[values.length];
        int stride = values.length;
        for (int count : shape) {
            stride /= count;
            for (int i = 0; i < values.length; i++) {
                int before = i / stride % count > 0 ? 1 : 0;
                int after = i / stride % count < count - 1 ? 1 : 0;
                squares[i] +=
                        Math.pow((values[i + after * stride] - values[i - before * stride]) / (before + after), 2);
            }
        }
        return Arrays.stream(squares).map(Math::sqrt).toArray();
    }

    double[] wavenumbers() {
        return each(index -> {
            double squares = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                squares += Math.pow((index[axis] + (fixed ? 1 : 0)) * Math.PI / (shape[axis] * spacing), 2);
            }
            return Math.max(Math.sqrt(squares), 1e-9);
        });
    }

    double[] toModes(double[] values) {
        return transform(values, true);
    }

    double[] toField(double[] coefficients) {
        return transform(coefficients, false);
    }

    /** Each mode's eigenvalue of minus the second differences between cells, summed over the axes. */
    double[] secondDifferences() {
        return each(index -> {
            double sum = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                sum += 2 - 2 * Math.cos((index[axis] + (fixed ? 1 : 0)) * Math.PI / shape[axis]);
            }
            return sum;
        });
    }

    private double[] transform(double[] array, boolean forward) {
        double[] current = array;
        for (int count : shape) {
            double[][] matrix = MATRICES.computeIfAbsent(new Transform(count, fixed, forward), this::matrix);
            int lines = array.length / count;
            double[] next = new double[array.length];
            double[] sums = new double[count];
            for (int line = 0; line < lines; line++) {
                Arrays.fill(sums, 0);
                for (int from = 0; from < count; from++) {
                    double value = current[from * lines + line];
                    double[] row = matrix[from];
                    for (int to = 0; to < count; to++) {
                        sums[to] += value * row[to];
                    }
                }
                System.arraycopy(sums, 0, next, line * count, count);
            }
            current = next;
        }
        return current;
    }

    private double[][] matrix(Transform transform) {
        int count = transform.count();
        double[][] matrix = new double[count][count];
        for (int from = 0; from < count; from++) {
            for (int to = 0; to < count; to++) {
                matrix[from][to] = transform.forward() ? mode(to, from, count) : mode(from, to, count);
            }
        }
        return matrix;
    }

    private double mode(int mode, int cell, int count) {
        int halfWaves = mode + (fixed ? 1 : 0);
        double phase = Math.PI * halfWaves * (cell + 0.5) / count;
        return Math.sqrt((halfWaves % count == 0 ? 1.0 : 2.0) / count) * (fixed ? Math.sin(phase) : Math.cos(phase));
    }
}
