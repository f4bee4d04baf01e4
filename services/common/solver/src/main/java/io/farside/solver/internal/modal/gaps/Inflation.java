package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;

/**
 * By how much the variance at each place exceeds what it would be if the whole box had been sampled.
 *
 * @param layout the result's own, or a coarser grid that spans it
 */
public record Inflation(Layout layout, double[] ratios) {
    public double mean() {
        return Arrays.stream(ratios).average().orElse(1);
    }

    public double[] at(Layout target) {
        if (target.equals(layout)) {
            return ratios;
        }
        Layout.Grid grid = (Layout.Grid) layout;
        double[][] positions = new double[grid.dimensions()][];
        Arrays.setAll(positions, axis -> Positions.along(target, axis));
        double[] values = new double[target.size()];
        Arrays.setAll(values, i -> interpolate(grid, positions, i, 0, 0));
        return values;
    }

    private double interpolate(Layout.Grid grid, double[][] positions, int sample, int index, int start) {
        if (index == positions.length) {
            return ratios[start];
        }
        Layout.Axis axis = grid.axes().get(index);
        double position = axis.count() == 1 ? 0 : (positions[index][sample] - axis.origin()) / axis.spacing();
        int below = Math.max(0, Math.min((int) position, axis.count() - 1));
        int above = Math.min(below + 1, axis.count() - 1);
        double low = interpolate(grid, positions, sample, index + 1, start * axis.count() + below);
        double high = interpolate(grid, positions, sample, index + 1, start * axis.count() + above);
        return low + Math.max(0, position - below) * (high - low);
    }
}
