package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Kernels;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The harmonic field that takes the values of a box's fixed sides and convective surroundings. No problem changes it with time or depth, and data
 * less this field is zero on those sides, as the modes are.
 */
public final class SteadyState {
    /** Terms are dropped once they have decayed by e to this power. */
    private static final double DECAY = 24;

    /** The most terms along one axis of a side, for a side of one and of two dimensions. */
    private static final int[] MOST_TERMS = {4096, 256};

    private static final double ON_SIDE = 1e-9; // In spacings; allows for rounding only

    private SteadyState() {}

    /** Whether the field is zero everywhere. */
    public static boolean vanishes(Box box) {
        return fixedValues(box).stream().allMatch(value -> value == 0);
    }

    public static double[] at(Box box, Layout layout) {
        List<Double> fixed = fixedValues(box);
        double[] values = new double[layout.size()];
        Arrays.fill(values, fixed.isEmpty() ? 0 : fixed.get(0));
        for (int axis = 0; !fixed.isEmpty() && axis < box.dimensions(); axis++) {
            addSide(box, fixed.get(0), values, layout, axis, false);
            addSide(box, fixed.get(0), values, layout, axis, true);
        }
        return values;
    }

    private static List<Double> fixedValues(Box box) {
        return box.axes().stream()
                .flatMap(axis -> Stream.of(axis.low(), axis.high()))
                .filter(Edge::holdsValue)
                // All convective sides share one ambient value. As the base, it leaves only fixed sides to add.
                .sorted(Comparator.comparing(Edge::isFixed))
                .map(Edge::value)
                .toList();
    }

    private static void addSide(Box box, double base, double[] values, Layout layout, int normal, boolean high) {
        Edge edge = high ? box.axis(normal).high() : box.axis(normal).low();
        if (!edge.isFixed() || edge.value() == base) {
            return;
        }
        double step = edge.value() - base;
        double[][] layer = new double[box.dimensions()][];
        if (layout instanceof Layout.Grid grid) {
            List<Layout.Axis> lines = grid.axes();
            Arrays.setAll(layer, axis -> Positions.along(new Layout.Grid(List.of(lines.get(axis))), 0));
            double[] depths = layer[normal];
            int stride = Positions.stride(grid.shape(), normal);
            for (int i = 0; i < depths.length; i++) {
                layer[normal] = new double[] {depths[i]};
                double[] response = unitSide(box, layer, normal, high);
                for (int j = 0; j < response.length; j++) {
                    values[(j / stride * depths.length + i) * stride + j % stride] += step * response[j];
                }
            }
        } else {
            for (int point = 0; point < values.length; point++) {
                for (int axis = 0; axis < layer.length; axis++) {
                    layer[axis] = new double[] {Positions.coordinate((Layout.Points) layout, point, axis)};
                }
                values[point] += step * unitSide(box, layer, normal, high)[0];
            }
        }
    }

    /** The field that is 1 on one side and 0 on the other fixed ones, on a layer parallel to that side. */
    private static double[] unitSide(Box box, double[][] layer, int normal, boolean high) {
        BoxAxis across = box.axis(normal);
        double fromLow = layer[normal][0] - across.wall();
        double distance = Math.max(0, high ? across.length() - fromLow : fromLow);
        boolean onSide = distance < ON_SIDE * across.spacing();
        double[] terms = {1};
        double[] squaredRates = {0};
        int[] counts = new int[layer.length];
        BoxAxis[] series = new BoxAxis[layer.length];
        for (int index = 0; index < layer.length; index++) {
            BoxAxis axis = index == normal || onSide ? uniform(box.axis(index)) : refined(box, index);
            boolean constant = axis.wavenumber(0) == 0;
            int count = constant ? 1 : Math.max(1, axis.modesUpTo(DECAY / distance));
            double[] means = IntStream.range(0, count).mapToDouble(axis::mean).toArray();
            double[] rates =
                    IntStream.range(0, count).mapToDouble(axis::wavenumber).toArray();
            double[] nextTerms = new double[terms.length * count];
            double[] nextRates = new double[nextTerms.length];
            for (int i = 0; i < nextTerms.length; i++) {
                nextTerms[i] = terms[i / count] * means[i % count] * axis.intervals();
                nextRates[i] = squaredRates[i / count] + rates[i % count] * rates[i % count];
            }
            terms = nextTerms;
            squaredRates = nextRates;
            counts[index] = count;
            series[index] = axis;
        }
        Edge opposite = high ? across.low() : across.high();
        for (int i = 0; i < terms.length; i++) {
            terms[i] *= profile(Math.sqrt(squaredRates[i]), distance, across.length(), opposite);
        }
        for (int index = layer.length - 1; index >= 0; index--) {
            int lines = terms.length / counts[index];
            double[] summed = new double[lines * layer[index].length];
            new MatrixMap(series[index], counts[index], layer[index], Kernels.SCALAR).evaluate(terms, lines, summed);
            terms = summed;
        }
        return terms;
    }

    private static BoxAxis uniform(BoxAxis axis) {
        return new BoxAxis(1, axis.length(), axis.origin(), Edge.INSULATED, Edge.INSULATED, false);
    }

    /** The same walls with more modes than the samples have, since the series is that of the continuous problem. */
    private static BoxAxis refined(Box box, int index) {
        BoxAxis axis = box.axis(index);
        int count = MOST_TERMS[box.dimensions() - 2];
        return new BoxAxis(count + 1, axis.length() / count, axis.wall(), axis.low(), axis.high(), true);
    }

    /** A decaying exponential and its reflection from the opposite side, scaled to 1 at distance 0. */
    private static double profile(double rate, double distance, double length, Edge opposite) {
        if (rate == 0) {
            double slope = opposite.isFixed() ? 1 / length : opposite.cooling() / (1 + opposite.cooling() * length);
            return 1 - distance * slope;
        }
        double sign = opposite.reflection(rate);
        return (Math.exp(-rate * distance) + sign * Math.exp(-rate * (2 * length - distance)))
                / (1 + sign * Math.exp(-2 * rate * length));
    }
}
