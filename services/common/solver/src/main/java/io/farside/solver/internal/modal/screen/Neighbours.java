package io.farside.solver.internal.modal.screen;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** The samples around a sample. */
final class Neighbours {
    /** How many samples a local fit takes, the central one included, in 1-D, 2-D and 3-D. */
    private static final int[] SCATTERED = {11, 25, 41};

    private static final int[] GRID_WIDTH = {11, 5, 5};
    private static final SoftCache<Layout.Points, int[][]> NEAREST = new SoftCache<>(256);

    private static final SoftCache<Layout.Grid, AtomicReferenceArray<Stencil>> STENCILS = new SoftCache<>(256);

    /** A sample's neighbours that have values, and the quadratic through them. */
    record Around(int[] samples, Quadratic quadratic) {}

    /** What the samples of a grid share that have the same place in their windows. */
    private record Stencil(int[] steps, Quadratic quadratic) {}

    private final Layout layout;
    private final int[][] nearest;
    private final int[] shape;
    private final AtomicReferenceArray<Stencil> stencils;

    Neighbours(Layout layout) {
        this.layout = layout;
        shape = layout instanceof Layout.Grid grid ? grid.shape() : new int[0];
        nearest = layout instanceof Layout.Points points ? NEAREST.get(points, Neighbours::nearest) : new int[0][];
        stencils = layout instanceof Layout.Grid grid
                ? STENCILS.get(grid, unused -> new AtomicReferenceArray<>((int) Math.pow(widest(), shape.length)))
                : new AtomicReferenceArray<>(0);
    }

    /** Empty unless they outnumber the quadratic's terms by {@code spare}. */
    Optional<Around> present(int sample, double[] values, int spare) {
        int fewest = Quadratic.terms(layout.dimensions()) + spare;
        if (layout instanceof Layout.Points) {
            int[] samples = Arrays.stream(nearest[sample])
                    .filter(other -> !Double.isNaN(values[other]))
                    .toArray();
            return samples.length < fewest
                    ? Optional.empty()
                    : Optional.of(new Around(samples, through(sample, samples)));
        }
        Stencil stencil = stencil(sample);
        int[] samples = new int[stencil.steps().length];
        double[][] rows = new double[samples.length][];
        int count = 0;
        for (int i = 0; i < samples.length; i++) {
            if (!Double.isNaN(values[sample + stencil.steps()[i]])) {
                rows[count] = stencil.quadratic().rows()[i];
                samples[count++] = sample + stencil.steps()[i];
            }
        }
        if (count < fewest) {
            return Optional.empty();
        }
        Quadratic quadratic = count == samples.length ? stencil.quadratic() : new Quadratic(Arrays.copyOf(rows, count));
        return Optional.of(new Around(Arrays.copyOf(samples, count), quadratic));
    }

    private Quadratic through(int sample, int[] others) {
        return new Quadratic(Quadratic.rows(offsets(sample, others)));
    }

    private Stencil stencil(int sample) {
        int place = 0;
        for (int axis = shape.length - 1, rest = sample; axis >= 0; rest /= shape[axis--]) {
            int along = rest % shape[axis];
            place = place * widest() + along - firstInWindow(axis, along);
        }
        Stencil stencil = stencils.get(place);
        if (stencil == null) {
            int[] others = window(sample);
            stencil = new Stencil(Arrays.stream(others).map(i -> i - sample).toArray(), through(sample, others));
            stencils.set(place, stencil);
        }
        return stencil;
    }

    private int widest() {
        return GRID_WIDTH[shape.length - 1];
    }

    private int firstInWindow(int axis, int along) {
        int width = Math.min(widest(), shape[axis]);
        return Math.max(0, Math.min(along - width / 2, shape[axis] - width));
    }

    /** Without the sample itself. */
    private int[] window(int sample) {
        IntStream window = IntStream.of(0);
        for (int axis = 0; axis < shape.length; axis++) {
            int stride = Positions.stride(shape, axis);
            int first = firstInWindow(axis, sample / stride % shape[axis]);
            int end = first + Math.min(widest(), shape[axis]);
            window = window.flatMap(start -> IntStream.range(first, end).map(along -> start + along * stride));
        }
        return window.filter(other -> other != sample).toArray();
    }

    /** For each axis, where the others lie from a sample: in metres between points, and in cells on a grid. */
    private double[][] offsets(int from, int[] others) {
        double[][] offsets = new double[layout.dimensions()][others.length];
        for (int axis = 0; axis < offsets.length; axis++) {
            double own = coordinate(from, axis);
            for (int i = 0; i < others.length; i++) {
                offsets[axis][i] = coordinate(others[i], axis) - own;
            }
        }
        return offsets;
    }

    private double coordinate(int sample, int axis) {
        return layout instanceof Layout.Points points
                ? Positions.coordinate(points, sample, axis)
                : (double) (sample / Positions.stride(shape, axis) % shape[axis]);
    }

    /** Among scattered points, how far the neighbours that surround one typically are. */
    double spacing() {
        double[] distances = new double[Math.min(nearest.length, SCATTERED[0])];
        int rank = Math.min(2 * layout.dimensions(), nearest[0].length) - 1;
        Arrays.setAll(distances, pick -> {
            int sample = Roughness.spread(pick, nearest.length);
            return distance(sample, nearest[sample][rank]);
        });
        return Ranks.median(distances, distances.length);
    }

    double distance(int from, int to) {
        double squares = 0;
        for (double[] along : offsets(from, new int[] {to})) {
            squares += along[0] * along[0];
        }
        return Math.sqrt(squares);
    }

    /** Scans outwards along x from each point, until no closer one can follow. Nearest first. */
    private static int[][] nearest(Layout.Points points) {
        int dimensions = points.dimensions();
        double[] at = points.coordinates();
        int[] byX = IntStream.range(0, points.size())
                .boxed()
                .sorted(Comparator.comparingDouble(point -> at[point * dimensions]))
                .mapToInt(Integer::intValue)
                .toArray();
        int count = Math.min(SCATTERED[dimensions - 1], points.size()) - 1;
        int[][] nearest = new int[points.size()][count];
        double[] squares = new double[count];
        for (int rank = 0; rank < byX.length; rank++) {
            int own = byX[rank] * dimensions;
            Arrays.fill(squares, Double.POSITIVE_INFINITY);
            boolean open = true;
            for (int step = 1; open; step++) {
                open = false;
                for (int other = rank - step; other <= rank + step; other += 2 * step) {
                    if (other >= 0
                            && other < byX.length
                            && Math.pow(at[byX[other] * dimensions] - at[own], 2) < squares[count - 1]) {
                        open = true;
                        double distance = 0;
                        for (int axis = 0; axis < dimensions; axis++) {
                            distance += Math.pow(at[byX[other] * dimensions + axis] - at[own + axis], 2);
                        }
                        insert(nearest[byX[rank]], squares, byX[other], distance);
                    }
                }
            }
        }
        return nearest;
    }

    private static void insert(int[] points, double[] squares, int point, double distance) {
        for (int place = points.length - 1; place >= 0 && distance < squares[place]; place--) {
            if (place + 1 < points.length) {
                points[place + 1] = points[place];
                squares[place + 1] = squares[place];
            }
            points[place] = point;
            squares[place] = distance;
        }
    }
}
