package io.farside.solver.internal.modal.smooth;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.modal.settings.Geometry;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.Sampling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The box that a frame's samples and the settings describe. Beyond an open side it has a margin that was never sampled.
 *
 * @param samples the input's layout with its spacing settled, less any axis along which the samples do not spread
 * @param result where the result is wanted
 */
record Body(Box box, Layout samples, Layout result) {
    /**
     * A margin, as a share of the window. A wider one assumes less about the surroundings, and a narrower one has fewer
     * modes, so it is the problem's reach within limits that narrow as the frame grows.
     */
    private record Margin(double least, double most) {
        static Margin of(Layout.Grid window) {
            if (window.size() > 40_000) {
                return new Margin(0.15, window.dimensions() == 1 ? 1 : 0.25);
            }
            return switch (window.dimensions()) {
                case 1 -> new Margin(0.5, 3);
                case 2 -> new Margin(0.3, window.size() > 5000 ? 0.6 : 1);
                default -> new Margin(0.25, 0.4);
            };
        }

        double cells(BoxAxis axis, double reach) {
            return Math.min(
                    Math.max(least * axis.count(), Math.max(reach / axis.spacing(), 4)),
                    Math.max(most * axis.count(), 2));
        }
    }

    /** A box of more cells than this would not fit in memory. */
    private static final double MOST_CELLS = 1 << 27;

    /** Such an axis has no fast transform. */
    private static final int LONGEST_CONVECTIVE = 4096;

    static Body of(Geometry geometry, Layout layout, double reach) {
        boolean onArc = layout instanceof Layout.Grid grid && isOnArc(geometry, grid);
        Layout given = layout instanceof Layout.Grid grid && !onArc
                ? Sampling.spaced(grid, geometry.spacings(), geometry::circumference)
                : layout;
        Layout samples = Scatter.withoutFlatAxes(onArc ? Positions.asPoints(given) : given);
        int dimensions = samples.dimensions();
        if (geometry.outerRadius().isPresent() && dimensions > 2) {
            throw new InvalidInputException(
                    "A pipe takes a ring of samples or an unrolled image, but the data is 3-D.");
        }
        List<Layout.Axis> wanted = geometry.grid();
        if (!wanted.isEmpty() && wanted.size() != dimensions) {
            throw new InvalidInputException(
                    "grid lists " + wanted.size() + " ranges, but the data is " + dimensions + "-D.");
        }
        Layout.Grid window =
                samples instanceof Layout.Points points ? Scatter.window(geometry, points) : (Layout.Grid) samples;
        List<BoxAxis> axes = new ArrayList<>();
        for (int index = 0; index < dimensions; index++) {
            Layout.Axis axis = window.axes().get(index);
            int fromX = dimensions - 1 - index;
            String name = Positions.axisName(index, dimensions);
            Edge low = geometry.edge(fromX, false, dimensions);
            Edge high = geometry.edge(fromX, true, dimensions);
            boolean nodes = geometry.nodes() && geometry.circumference(fromX).isEmpty();
            BoxAxis bare = checked(new BoxAxis(axis.count(), axis.spacing(), axis.origin(), low, high, nodes), name);
            BoxAxis padded =
                    padded(bare, Margin.of(window).cells(bare, reach), wanted.isEmpty() ? axis : wanted.get(index));
            if (!wanted.isEmpty()) {
                checkInside(wanted.get(index), padded, name);
            }
            axes.add(padded);
        }
        Box box = new Box(axes);
        if (box.cells() > MOST_CELLS) {
            throw new InvalidInputException("The frame is too large: with the margin beyond its open edges it has "
                    + (long) box.cells() + " cells, and the limit is " + (long) MOST_CELLS + ".");
        }
        return new Body(box, samples, wanted.isEmpty() ? given : new Layout.Grid(wanted));
    }

    /** Whether a pipe's samples have coordinates that do not go once round it, so that they must be taken as given. */
    private static boolean isOnArc(Geometry geometry, Layout.Grid grid) {
        Layout.Axis around = grid.axes().get(grid.dimensions() - 1);
        return geometry.spacings().isEmpty()
                && around.count() > 1
                && geometry.circumference(0)
                        .filter(length ->
                                Math.abs(around.count() * around.spacing() - length) > 0.25 * around.spacing())
                        .isPresent();
    }

    private static BoxAxis checked(BoxAxis axis, String name) {
        if (!(axis.spacing() >= 1e-30 && axis.spacing() <= 1e30 && Math.abs(axis.origin()) < 1e11 * axis.spacing())) {
            throw new InvalidInputException("The data's " + name + " coordinates cannot be used: they start at "
                    + axis.origin() + " and step by " + axis.spacing() + ".");
        }
        if (axis.isPeriodic() != (axis.high().kind() == Edge.Kind.PERIODIC)) {
            throw new InvalidInputException("edges has only one periodic side along " + name + ". It takes both.");
        }
        if (axis.isConvective() && axis.count() > LONGEST_CONVECTIVE) {
            throw new InvalidInputException("An axis with a convective edge may have at most " + LONGEST_CONVECTIVE
                    + " samples, but " + name + " has " + axis.count() + ".");
        }
        if (axis.modeCount() < 1) {
            throw new InvalidInputException(
                    "Both samples along " + name + " lie on fixed edges, so nothing is unknown.");
        }
        return axis;
    }

    private static double last(Layout.Axis axis) {
        return axis.origin() + (axis.count() - 1) * axis.spacing();
    }

    /** Both sides get the same margin, since a symmetric window is far cheaper to complete. */
    private static BoxAxis padded(BoxAxis axis, double cells, Layout.Axis wanted) {
        int sides = (axis.low().isOpen() ? 1 : 0) + (axis.high().isOpen() ? 1 : 0);
        if (sides == 0) {
            return axis;
        }
        double beyond = Math.max(axis.origin() - wanted.origin(), last(wanted) - last(axis.samples()));
        int margin = (int) Math.ceil(cells + Math.max(0, Math.min(beyond / axis.spacing(), axis.count())) - 1e-6);
        int count = BoxAxis.smoothCount(axis.count() + sides * margin, sides);
        double origin = axis.origin() - (axis.low().isOpen() ? (count - axis.count()) / sides : 0) * axis.spacing();
        return new BoxAxis(count, axis.spacing(), origin, axis.low(), axis.high(), axis.nodes() && sides == 1);
    }

    private static void checkInside(Layout.Axis wanted, BoxAxis axis, String name) {
        double slack = 0.001 * axis.spacing();
        if (!axis.isPeriodic()
                && (wanted.origin() < axis.wall() - slack || last(wanted) > axis.wall() + axis.length() + slack)) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "grid runs from %.6g to %.6g m along %s, which is outside the body or too far from the samples. It must lie within %.6g and %.6g m.",
                    wanted.origin(),
                    last(wanted),
                    name,
                    axis.wall(),
                    axis.wall() + axis.length()));
        }
    }
}
