package io.farside.formats.plot;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * As much of a field as a picture needs. Samples are skipped and not averaged, so noise keeps its size.
 *
 * @param coordinates x first: along each axis of a grid, or of each scattered sample
 * @param inMetres otherwise the coordinates count samples
 * @param values x fastest; NaN where there is none
 */
public record Sketch(List<double[]> coordinates, boolean scattered, boolean inMetres, double[] values) {
    /** At most {@code most} samples, without the axes along which they do not spread. */
    public static Sketch of(Field field, int most) {
        return field.layout() instanceof Layout.Grid grid
                ? ofGrid(grid, field.values(), most)
                : ofPoints((Layout.Points) field.layout(), field.values(), most);
    }

    /** An input without coordinates takes those of its result, unless the settings gave that a grid of its own. */
    public Sketch placedLike(Layout result, Map<String, String> options) {
        if (inMetres || options.containsKey("grid") || !(result instanceof Layout.Grid grid)) {
            return this;
        }
        List<Layout.Axis> axes = spreadAxes(grid);
        if (axes.size() != coordinates.size() || !haveSpacing(axes)) {
            return this;
        }
        List<double[]> placed = IntStream.range(0, axes.size())
                .mapToObj(axis -> positions(axes.get(axis), Arrays.stream(coordinates.get(axis))))
                .toList();
        return new Sketch(placed, false, true, values);
    }

    private static Sketch ofGrid(Layout.Grid grid, double[] values, int most) {
        List<Layout.Axis> axes = spreadAxes(grid);
        int[] strides = new int[axes.size()];
        Arrays.fill(strides, 1);
        IntUnaryOperator kept = axis -> (axes.get(axis).count() - 1) / strides[axis] + 1;
        while (IntStream.range(0, strides.length).map(kept).reduce(1, Math::multiplyExact) > most) {
            int longest = 0;
            for (int axis = 1; axis < strides.length; axis++) {
                longest = kept.applyAsInt(axis) > kept.applyAsInt(longest) ? axis : longest;
            }
            strides[longest]++;
        }
        boolean inMetres = haveSpacing(axes);
        List<double[]> coordinates = new ArrayList<>();
        int[] samples = {0};
        int step = 1;
        for (int axis = 0; axis < strides.length; axis++) {
            int stride = strides[axis];
            DoubleStream indices =
                    IntStream.range(0, kept.applyAsInt(axis)).mapToDouble(index -> index * (double) stride);
            coordinates.add(inMetres ? positions(axes.get(axis), indices) : indices.toArray());
            int[] faster = samples;
            int jump = stride * step;
            samples = IntStream.range(0, kept.applyAsInt(axis))
                    .flatMap(index -> Arrays.stream(faster).map(sample -> sample + index * jump))
                    .toArray();
            step *= axes.get(axis).count();
        }
        return new Sketch(coordinates, false, inMetres, pick(values, samples));
    }

    private static Sketch ofPoints(Layout.Points points, double[] values, int most) {
        int stride = (values.length - 1) / most + 1;
        int[] samples = IntStream.iterate(0, sample -> sample < values.length, sample -> sample + stride)
                .toArray();
        List<double[]> all = IntStream.range(0, points.dimensions())
                .mapToObj(axis -> Arrays.stream(samples)
                        .mapToDouble(sample -> points.coordinates()[sample * points.dimensions() + axis])
                        .toArray())
                .toList();
        List<double[]> spread = all.stream()
                .filter(along -> Arrays.stream(along).anyMatch(position -> position != along[0]))
                .toList();
        return new Sketch(spread.isEmpty() ? all.subList(0, 1) : spread, true, true, pick(values, samples));
    }

    private static double[] pick(double[] values, int[] samples) {
        return Arrays.stream(samples).mapToDouble(sample -> values[sample]).toArray();
    }

    /** x first. */
    private static List<Layout.Axis> spreadAxes(Layout.Grid grid) {
        List<Layout.Axis> axes = new ArrayList<>(grid.axes());
        axes.removeIf(axis -> axis.count() == 1);
        Collections.reverse(axes);
        return axes.isEmpty() ? grid.axes().subList(0, 1) : axes;
    }

    private static boolean haveSpacing(List<Layout.Axis> axes) {
        return axes.stream().noneMatch(axis -> Double.isNaN(axis.spacing()));
    }

    private static double[] positions(Layout.Axis axis, DoubleStream indices) {
        return indices.map(index -> axis.origin() + index * axis.spacing()).toArray();
    }
}
