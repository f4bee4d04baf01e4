package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/** Modes on a regular grid, transformed one axis at a time. */
final class GridBasis implements Basis {
    private record Plan(BoxAxis axis, int modes, Layout.Axis target, int lines) {}

    private static final SoftCache<Plan, AxisMap> MAPS = new SoftCache<>(512);

    private final List<AxisMap> maps = new ArrayList<>();
    private final int[] positions;
    private final int rectangle;

    GridBasis(Modes modes, Layout.Grid grid) {
        int[] extents = modes.extents();
        for (int axis = 0; axis < extents.length; axis++) {
            Layout.Axis target = grid.axes().get(axis);
            Plan plan =
                    new Plan(modes.spectrum().box().axis(axis), extents[axis], target, grid.size() / target.count());
            maps.add(MAPS.get(plan, p -> AxisMap.of(p.axis(), p.modes(), p.target(), p.lines())));
        }
        positions = modes.positions();
        rectangle = Arrays.stream(extents).reduce(1, Math::multiplyExact);
    }

    @Override
    public double[] evaluate(double[] coefficients) {
        return alongEachAxis(spread(coefficients), AxisMap::evaluate);
    }

    @Override
    public double[] project(double[] values) {
        double[] all = alongEachAxis(values, AxisMap::project);
        double[] coefficients = new double[positions.length];
        Arrays.setAll(coefficients, mode -> all[positions[mode]]);
        return coefficients;
    }

    @Override
    public double[] variance(double[] variances) {
        return alongEachAxis(spread(variances), AxisMap::evaluateSquares);
    }

    private double[] spread(double[] coefficients) {
        double[] all = new double[rectangle];
        for (int mode = 0; mode < coefficients.length; mode++) {
            all[positions[mode]] = coefficients[mode];
        }
        return all;
    }

    private double[] alongEachAxis(double[] array, BiFunction<AxisMap, double[], double[]> transform) {
        double[] result = array;
        for (AxisMap map : maps) {
            result = transform.apply(map, result);
        }
        return result;
    }
}
