package io.farside.solver.internal.modal.smooth;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.modal.settings.Geometry;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gives scattered sensors the grid that a box needs. Its spacing only bounds the finest mode. */
final class Scatter {
    /** How much finer than the sensors' mean spacing the grid is, in 1-D, 2-D and 3-D: close pairs see more detail. */
    private static final double[] REFINEMENT = {2, 1.25, 1};

    /** Few sensors get a finer grid still, since the detail that they miss belongs in the error band. */
    private static final double[] AFFORDABLE_CELLS = {200, 800, 4000};

    private Scatter() {}

    private static DoubleSummaryStatistics range(Layout layout, int axis) {
        return Arrays.stream(Positions.along(layout, axis)).summaryStatistics();
    }

    /** Leaves out the axes along which all samples have the same coordinate. */
    static Layout withoutFlatAxes(Layout layout) {
        Layout spread;
        if (layout instanceof Layout.Grid grid) {
            spread = new Layout.Grid(
                    grid.axes().stream().filter(axis -> axis.count() > 1).toList());
        } else {
            double[] all = ((Layout.Points) layout).coordinates();
            if (!Arrays.stream(all).allMatch(Double::isFinite)) {
                throw new InvalidInputException("Every sensor needs a finite position.");
            }
            int dimensions = layout.dimensions();
            int[] kept = IntStream.range(0, dimensions)
                    .filter(fromX -> {
                        DoubleSummaryStatistics range = range(layout, dimensions - 1 - fromX);
                        return range.getMax() > range.getMin();
                    })
                    .toArray();
            double[] coordinates = new double[layout.size() * kept.length];
            Arrays.setAll(coordinates, i -> all[i / kept.length * dimensions + kept[i % kept.length]]);
            spread = new Layout.Points(kept.length, coordinates);
        }
        if (spread.dimensions() == 0) {
            throw new InvalidInputException("Samples at a single place are not a field. Give at least two places.");
        }
        return spread;
    }

    /**
     * A grid whose outer samples are the outermost sensors' coordinates. Where a side is not open and the user names a
     * result grid, that grid says where the wall is.
     */
    static Layout.Grid window(Geometry geometry, Layout.Points points) {
        if (!geometry.spacings().isEmpty()) {
            throw new InvalidInputException(
                    "spacing does not apply: these samples are not evenly spaced, and their own coordinates are used.");
        }
        int dimensions = points.dimensions();
        double[] lengths = IntStream.range(0, dimensions)
                .mapToDouble(axis ->
                        range(points, axis).getMax() - range(points, axis).getMin())
                .toArray();
        double spacing = Arrays.stream(lengths).max().orElseThrow();
        while (cells(lengths, spacing) < points.size()) {
            spacing /= 1.01;
        }
        double refinement = Math.max(
                REFINEMENT[dimensions - 1],
                Math.min(Math.pow(AFFORDABLE_CELLS[dimensions - 1] / points.size(), 1.0 / dimensions), 4));
        List<Layout.Axis> axes = new ArrayList<>();
        for (int axis = 0; axis < dimensions; axis++) {
            double half = geometry.nodes() ? 0 : Math.min(spacing, lengths[axis]) / 2;
            double low = range(points, axis).getMin() - half;
            double high = range(points, axis).getMax() + half;
            if (!geometry.grid().isEmpty()) {
                Layout.Axis wanted = geometry.grid().get(axis);
                double beyond = geometry.nodes() || wanted.count() == 1 ? 0 : wanted.spacing() / 2;
                double first = wanted.origin() - beyond;
                double last = wanted.origin() + (wanted.count() - 1) * wanted.spacing() + beyond;
                int fromX = dimensions - 1 - axis;
                low = !geometry.edge(fromX, false, dimensions).isOpen() && first <= low + half ? first : low;
                high = !geometry.edge(fromX, true, dimensions).isOpen() && last >= high - half ? last : high;
            }
            Optional<Double> circumference = geometry.circumference(dimensions - 1 - axis);
            if (circumference.isPresent()) {
                if (lengths[axis] > circumference.get() * 1.001) {
                    throw new InvalidInputException(String.format(
                            Locale.ROOT,
                            "On a pipe, x is the distance round the outside, but it spans %.6g m of a circumference of %.6g m. For samples that go once round it evenly, leave the coordinates out.",
                            lengths[axis],
                            circumference.get()));
                }
                int cells = (int) Math.max(2, Math.min(Math.ceil(circumference.get() * refinement / spacing), 1e8));
                axes.add(new Layout.Axis(
                        cells, circumference.get() / cells, range(points, axis).getMin()));
                continue;
            }
            int intervals = (int) Math.max(2, Math.min(Math.ceil((high - low) * refinement / spacing), 1e8));
            double step = (high - low) / intervals;
            axes.add(
                    geometry.nodes()
                            ? new Layout.Axis(intervals + 1, step, low)
                            : new Layout.Axis(intervals, step, low + step / 2));
        }
        return new Layout.Grid(axes);
    }

    private static double cells(double[] lengths, double spacing) {
        return Arrays.stream(lengths).map(length -> 1 + length / spacing).reduce(1, (a, b) -> a * b);
    }
}
