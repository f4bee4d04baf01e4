package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** A rectangular body in one to three dimensions. Its modes are products of its axes' modes; axes come slowest first. */
public record Box(List<BoxAxis> axes) implements Spectrum {
    private static final double MOST_ENTRIES = 1e7; // Of a matrix of modes at samples: 80 MB

    public Box {
        axes = List.copyOf(axes);
    }

    public BoxAxis axis(int index) {
        return axes.get(index);
    }

    public Layout.Grid grid() {
        return new Layout.Grid(axes.stream().map(BoxAxis::samples).toList());
    }

    @Override
    public double cells() {
        double cells = 1;
        for (BoxAxis axis : axes) {
            cells *= axis.intervals();
        }
        return cells;
    }

    @Override
    public int modeCount() {
        return axes.stream().mapToInt(BoxAxis::modeCount).reduce(1, Math::multiplyExact);
    }

    @Override
    public double lowestWavenumber() {
        return cornerWavenumber(false);
    }

    @Override
    public double highestWavenumber() {
        return cornerWavenumber(true);
    }

    private double cornerWavenumber(boolean highest) {
        double squares = 0;
        for (BoxAxis axis : axes) {
            squares += Math.pow(axis.wavenumber(highest ? axis.modeCount() - 1 : 0), 2);
        }
        return Math.sqrt(squares);
    }

    @Override
    public Box box() {
        return this;
    }

    @Override
    public Modes modes(double maxWavenumber) {
        return Modes.of(this, maxWavenumber);
    }

    @Override
    public Shells shells() {
        return Shells.of(this, sink -> visit(0, 0, sink));
    }

    private void visit(int index, double squares, DoubleConsumer sink) {
        if (index == axes.size()) {
            sink.accept(Math.sqrt(squares));
            return;
        }
        for (int mode = 0; mode < axis(index).modeCount(); mode++) {
            double wavenumber = axis(index).wavenumber(mode);
            visit(index + 1, squares + wavenumber * wavenumber, sink);
        }
    }

    @Override
    public Basis basis(Modes modes, Layout layout) {
        if (!(layout instanceof Layout.Grid grid)) {
            return new PointBasis(modes, (Layout.Points) layout);
        }
        Layout.Axis line = grid.axes().get(0);
        // A long line off the box's own samples needs a matrix that would not fit; points are summed one at a time.
        boolean tooLong = axes.size() == 1
                && (double) modes.size() * line.count() > MOST_ENTRIES
                && axis(0).offsetOf(line) < 0
                && !axis(0).isFilledBy(line, modes.size());
        return tooLong ? new PointBasis(modes, Positions.asPoints(grid)) : GridBasis.of(modes, grid);
    }

    @Override
    public Layout samples() {
        return grid();
    }

    @Override
    public boolean isTrigonometric() {
        return axes.stream().noneMatch(BoxAxis::isConvective);
    }

    @Override
    public double[] weighted(double[] values) {
        if (axes.stream().noneMatch(BoxAxis::nodes)) {
            return values;
        }
        double[] weighted = values.clone();
        int stride = values.length;
        for (BoxAxis axis : axes) {
            stride /= axis.count();
            for (int i = 0; axis.nodes() && i < weighted.length; i++) {
                weighted[i] *= axis.weight(i / stride % axis.count());
            }
        }
        return weighted;
    }

    /** The same box with other values on its sides: the low and the high one of each axis in turn. */
    public Box withSides(double[] values) {
        return new Box(IntStream.range(0, axes.size())
                .mapToObj(index -> {
                    BoxAxis axis = axes.get(index);
                    Edge low = new Edge(
                            axis.low().kind(), values[2 * index], axis.low().cooling());
                    Edge high = new Edge(
                            axis.high().kind(),
                            values[2 * index + 1],
                            axis.high().cooling());
                    return new BoxAxis(axis.count(), axis.spacing(), axis.origin(), low, high, axis.nodes());
                })
                .toList());
    }
}
