package io.farside.solver.internal.stage;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.settings.Geometry;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.List;

/**
 * The box that a frame's samples and the settings describe.
 *
 * @param samples the input's layout with its spacing settled, less any axis of a single sample
 * @param given the same with all of the input's axes
 */
record Body(Box box, Layout samples, Layout given) {
    static Body of(Geometry geometry, Layout layout) {
        if (!(layout instanceof Layout.Grid grid)) {
            throw new InvalidInputException("The samples must lie on a regular grid.");
        }
        int dimensions = (int) grid.axes().stream().filter(axis -> axis.count() > 1).count();
        if (dimensions == 0) {
            throw new InvalidInputException("A single sample is not a field. Give at least two.");
        }
        List<BoxAxis> boxAxes = new ArrayList<>();
        List<Layout.Axis> given = new ArrayList<>();
        for (Layout.Axis axis : grid.axes()) {
            if (axis.count() == 1) {
                given.add(axis);
                continue;
            }
            int fromX = dimensions - 1 - boxAxes.size();
            double spacing = spacing(geometry, axis, fromX, dimensions);
            given.add(new Layout.Axis(axis.count(), spacing, axis.origin()));
            boxAxes.add(checked(
                    new BoxAxis(
                            axis.count(),
                            spacing,
                            axis.origin(),
                            geometry.edge(fromX, false, dimensions),
                            geometry.edge(fromX, true, dimensions),
                            geometry.nodes()),
                    Positions.axisName(boxAxes.size(), dimensions)));
        }
        Box box = new Box(boxAxes);
        return new Body(box, box.grid(), new Layout.Grid(given));
    }

    private static double spacing(Geometry geometry, Layout.Axis axis, int fromX, int dimensions) {
        List<Double> spacings = geometry.spacings();
        if (spacings.size() > 1 && spacings.size() != dimensions) {
            throw new InvalidInputException("spacing lists " + spacings.size() + " lengths, but the data is "
                    + dimensions + "-D. Write decimals with a point.");
        }
        double spacing = spacings.isEmpty() ? axis.spacing() : spacings.get(fromX % spacings.size());
        if (Double.isNaN(spacing)) {
            throw new InvalidInputException(
                    "The data has no coordinates, so spacing is needed: the distance between samples, such as 25mm.");
        }
        if (!(spacing >= 1e-30 && spacing <= 1e30 && Math.abs(axis.origin()) < 1e11 * spacing)) {
            throw new InvalidInputException(
                    "The data's coordinates cannot be used: they start at " + axis.origin() + " and step by " + spacing + ".");
        }
        return spacing;
    }

    private static BoxAxis checked(BoxAxis axis, String name) {
        if (axis.isPeriodic() != (axis.high().kind() == Edge.Kind.PERIODIC)) {
            throw new InvalidInputException("edges has only one periodic side along " + name + ". It takes both.");
        }
        if (axis.modeCount() < 1) {
            throw new InvalidInputException("Both samples along " + name + " lie on fixed edges, so nothing is unknown.");
        }
        return axis;
    }
}
