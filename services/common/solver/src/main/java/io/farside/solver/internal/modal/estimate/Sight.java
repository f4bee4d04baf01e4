package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * How well the samples that are left see each place of a result.
 *
 * <p>A small spot there lifts a sample at distance d by exp(−d²/2L²), where L joins its own width and the problem's blur.
 * The root of the sum of those squares is the strength of its trace, and the sight is the share of that which is left.
 * Both sums are taken on a lattice, so their cost does not depend on how the samples lie.
 *
 * @param shares from 0 to 1, for each place of the scene's target; never changed
 * @param strength the trace of a spot of unit height on all the samples
 */
record Sight(double[] shares, double strength) {
    /** In L, beyond which a sample's share is below a thousandth. */
    private static final double REACH = 4;

    /** In L. Moving a sample by half of this changes a share by a few hundredths. */
    private static final double WIDEST_CELL = 0.5;

    /** The lattice along one axis. */
    private record Line(double origin, double cell, int count, double width) {
        int at(double position) {
            return (int) Math.max(0, Math.min(count - 1, Math.round((position - origin) / cell)));
        }
    }

    private record Question(Problem problem, Layout samples, Layout target, BitSet absent, BitSet vacant) {}

    /** Each probe asks, and a stream's frames mostly lack the same samples. */
    private static final SoftCache<Question, Sight> KNOWN = SoftCache.ofNumbers(sight -> sight.shares().length);

    /** Of the {@code absent} samples, those that are {@code vacant} never had a sensor, and are no loss. */
    static Sight of(Scene scene, BitSet absent, BitSet vacant) {
        return KNOWN.get(
                new Question(scene.problem(), scene.samples(), scene.target(), absent, vacant),
                unused -> find(scene, absent, vacant));
    }

    private static Sight find(Scene scene, BitSet absent, BitSet vacant) {
        Layout samples = scene.samples();
        double blur = 1
                / scene.problem()
                        .wavenumberAt(Math.exp(-0.5), 10 * scene.spectrum().highestWavenumber());
        double strength = scene.problem().envelope(0);
        Line[] lines = new Line[samples.dimensions()];
        int cells = 1;
        for (int axis = 0; axis < lines.length; axis++) {
            double spacing = spacing(samples, axis);
            // A narrower spot would be missed by all the samples too.
            double spot = Math.max(spacing, blur) / 2;
            double width = Math.hypot(spot, blur);
            // An image gets no more cells than it has pixels.
            double cell = WIDEST_CELL * width < spacing
                    ? spacing / (HiddenSpot.widens(scene) ? Math.ceil(spacing / (WIDEST_CELL * width)) : 1)
                    : WIDEST_CELL * width;
            DoubleSummaryStatistics range = range(samples, axis);
            lines[axis] = new Line(
                    range.getMin(), cell, (int) Math.round((range.getMax() - range.getMin()) / cell) + 1, width);
            cells *= lines[axis].count();
            strength *= spot / width * Math.sqrt(Math.max(1, Math.sqrt(Math.PI) * width / spacing));
        }
        double[] all = new double[cells];
        double[] left = new double[cells];
        int[] places = cellsOf(samples, lines);
        for (int sample = 0; sample < places.length; sample++) {
            all[places[sample]] += vacant.get(sample) ? 0 : 1;
            left[places[sample]] += absent.get(sample) ? 0 : 1;
        }
        double[] whole = spread(all, lines);
        double[] rest = spread(left, lines);
        return new Sight(
                Arrays.stream(cellsOf(scene.target(), lines))
                        .mapToDouble(cell -> whole[cell] == 0 ? 1 : Math.sqrt(rest[cell] / whole[cell]))
                        .toArray(),
                strength);
    }

    /** For scattered samples, that of a grid of as many in their box. A box that is flat along an axis has it there too. */
    private static double spacing(Layout samples, int axis) {
        if (samples instanceof Layout.Grid grid) {
            return grid.axes().get(axis).spacing();
        }
        double[] sides = IntStream.range(0, samples.dimensions())
                .mapToObj(other -> range(samples, other))
                .mapToDouble(range -> range.getMax() - range.getMin())
                .sorted()
                .toArray();
        double spacing = Double.MIN_NORMAL;
        double volume = 1;
        for (int used = 1; used <= sides.length; used++) {
            volume *= sides[sides.length - used];
            spacing = Math.max(spacing, Math.pow(volume / samples.size(), 1.0 / used));
        }
        return spacing;
    }

    private static DoubleSummaryStatistics range(Layout layout, int axis) {
        return Arrays.stream(Positions.along(layout, axis)).summaryStatistics();
    }

    private static int[] cellsOf(Layout layout, Line[] lines) {
        int[] cells = new int[layout.size()];
        for (int axis = 0; axis < lines.length; axis++) {
            Line line = lines[axis];
            double[] positions = Positions.along(layout, axis);
            Arrays.setAll(cells, i -> cells[i] * line.count() + line.at(positions[i]));
        }
        return cells;
    }

    /** Convolves with exp(−d²/L²), one axis at a time. */
    private static double[] spread(double[] counts, Line[] lines) {
        double[] before = counts;
        int stride = counts.length;
        for (Line line : lines) {
            stride /= line.count();
            int reach = (int) Math.ceil(REACH * line.width() / line.cell());
            double[] weights = new double[reach + 1];
            Arrays.setAll(weights, step -> Math.exp(-Math.pow(step * line.cell() / line.width(), 2)));
            double[] after = new double[before.length];
            for (int cell = 0; cell < before.length; cell++) {
                int along = cell / stride % line.count();
                int last = before[cell] == 0 ? -reach - 1 : Math.min(reach, line.count() - 1 - along);
                for (int step = -Math.min(reach, along); step <= last; step++) {
                    after[cell + step * stride] += weights[Math.abs(step)] * before[cell];
                }
            }
            before = after;
        }
        return before;
    }
}
