package io.farside.solver.internal.spectrum;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.Probe;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Matches a layout with what the user gave: other inputs, spacings and probes. */
public final class Sampling {
    private static final MathContext PLACE_DIGITS = new MathContext(9); // Centimetres, in a map's northing

    private Sampling() {}

    /** Refuses an input that was not measured at the same places as the primary one. */
    public static void requireAlike(String name, Layout own, String primary, Layout layout) {
        if (own.size() == 0 || own.dimensions() < 1 || own.dimensions() > 3) {
            throw new InvalidInputException(
                    name + " must have samples in 1, 2 or 3 dimensions, but has " + describe(own) + ".");
        }
        if (!describe(own).equals(describe(layout))) {
            throw new InvalidInputException(name + " has " + describe(own) + ", but " + primary + " has "
                    + describe(layout) + ". They must be measured at the same places.");
        }
        if (!samePlaces(own, layout)) {
            throw new InvalidInputException(name + " and " + primary
                    + " have different coordinates. They must be measured at the same places.");
        }
    }

    private static String describe(Layout layout) {
        return layout instanceof Layout.Grid grid
                ? Arrays.stream(grid.shape()).mapToObj(Integer::toString).collect(Collectors.joining(" x "))
                        + " samples"
                : layout.size() + " scattered points in " + layout.dimensions() + "-D";
    }

    private static boolean samePlaces(Layout first, Layout second) {
        if (!(first instanceof Layout.Grid one && second instanceof Layout.Grid other)) {
            return first.equals(second);
        }
        for (int i = 0; i < one.dimensions(); i++) {
            Layout.Axis a = one.axes().get(i);
            Layout.Axis b = other.axes().get(i);
            double drift = Math.abs(a.origin() - b.origin()) + (a.count() - 1) * Math.abs(a.spacing() - b.spacing());
            if (drift > 0.05 * a.spacing()) {
                return false;
            }
        }
        return true;
    }

    /** Names a reading so that it can be found in a file whose rows were sorted, or whose coordinates were converted. */
    public static String reading(Field readings, int sample) {
        Layout layout = readings.layout();
        boolean placed = layout instanceof Layout.Grid grid
                && grid.axes().stream().noneMatch(axis -> Double.isNaN(axis.spacing()));
        double value = readings.values()[sample];
        return (placed ? coordinates(layout, sample) : place(layout, sample))
                + (Double.isFinite(value) ? ", where the reading is " + value : "");
    }

    private static String coordinates(Layout layout, int sample) {
        return IntStream.range(0, layout.dimensions())
                .mapToObj(axis -> "xyz".charAt(axis) + " = "
                        + new BigDecimal(Positions.along(layout, layout.dimensions() - 1 - axis)[sample], PLACE_DIGITS)
                                .stripTrailingZeros()
                                .toPlainString()
                        + " m")
                .collect(Collectors.joining(", "));
    }

    /** Names a grid's sample, counting from 1. Scattered points may have been sorted, so they go by their coordinates. */
    public static String place(Layout layout, int sample) {
        if (!(layout instanceof Layout.Grid grid)) {
            return coordinates(layout, sample);
        }
        if (grid.dimensions() == 1) {
            return "sample " + (sample + 1);
        }
        int[] shape = grid.shape();
        int columns = shape[shape.length - 1];
        int rows = shape[shape.length - 2];
        return (shape.length == 3 ? "layer " + (sample / columns / rows + 1) + ", " : "") + "row "
                + (sample / columns % rows + 1) + ", column " + (sample % columns + 1);
    }

    /** With the stated spacings, x first, or else those that take an axis once round its circumference. */
    public static Layout.Grid spaced(
            Layout.Grid grid, List<Double> spacings, IntFunction<Optional<Double>> circumference) {
        int dimensions =
                (int) grid.axes().stream().filter(axis -> axis.count() > 1).count();

        if (spacings.size() > 1 && spacings.size() != dimensions) {
            throw new InvalidInputException("spacing lists " + spacings.size() + " lengths, but the data is "
                    + dimensions + "-D. Write decimals with a point.");
        }
        List<Layout.Axis> axes = new ArrayList<>();
        int fromX = dimensions;
        for (Layout.Axis axis : grid.axes()) {
            if (axis.count() == 1) {
                axes.add(axis);
                continue;
            }
            fromX--;
            double stated = spacings.isEmpty() ? axis.spacing() : spacings.get(fromX % spacings.size());
            double spacing = circumference
                    .apply(fromX)
                    .map(length -> length / axis.count())
                    .orElse(stated);
            if (Double.isNaN(spacing)) {
                throw new InvalidInputException(
                        "The data has no coordinates, so spacing is needed: the distance between samples, such as 25mm.");
            }
            axes.add(new Layout.Axis(axis.count(), spacing, axis.origin()));
        }
        return new Layout.Grid(axes);
    }

    /** The samples in the probe's box, or else the one nearest its centre, if that is inside the result or an axis's slack. */
    public static int[] region(Layout layout, Probe probe, IntToDoubleFunction slacks) {
        int dimensions = layout.dimensions();
        if (probe.from().isEmpty()) {
            return IntStream.range(0, layout.size()).toArray();
        }
        if (probe.from().size() != dimensions) {
            throw new InvalidInputException(
                    "The probe has " + probe.from().size() + " coordinates, but the result is " + dimensions + "-D.");
        }
        double[] outside = new double[layout.size()];
        for (int axis = 0; axis < dimensions; axis++) {
            double first = probe.from().get(dimensions - 1 - axis);
            double second = probe.to().isEmpty() ? first : probe.to().get(dimensions - 1 - axis);
            double low = Math.min(first, second);
            double high = Math.max(first, second);
            double[] positions = Positions.along(layout, axis);
            DoubleSummaryStatistics range = Arrays.stream(positions).summaryStatistics();
            double slack = slacks.applyAsDouble(axis);
            if (high < range.getMin() - slack || low > range.getMax() + slack) {
                throw new InvalidInputException(
                        "The probe lies outside the result, whose " + Positions.axisName(axis, dimensions)
                                + " runs from " + range.getMin() + " to " + range.getMax() + " m.");
            }
            for (int i = 0; i < outside.length; i++) {
                double distance = Math.max(low - positions[i], positions[i] - high);
                outside[i] += distance > 1e-6 * slack ? distance * distance : 0;
            }
        }
        double nearest = Arrays.stream(outside).min().orElseThrow();
        return IntStream.range(0, outside.length)
                .filter(i -> outside[i] == nearest)
                .limit(nearest > 0 || probe.to().isEmpty() ? 1 : outside.length)
                .toArray();
    }
}
