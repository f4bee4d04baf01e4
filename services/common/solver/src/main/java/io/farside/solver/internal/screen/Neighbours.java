package io.farside.solver.internal.screen;

import io.farside.solver.Layout;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.SoftCache;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The samples around a sample. */
final class Neighbours {
    /** How many samples a local fit takes, the central one included, in 1-D, 2-D and 3-D. */
    private static final int[] SCATTERED = {11, 25, 41};

    private static final int[] GRID_WIDTH = {11, 5, 5};
    private static final SoftCache<Layout.Points, int[][]> NEAREST = new SoftCache<>(256);

    private final Layout layout;
    private final int[][] nearest;
    private final int[] shape;

    Neighbours(Layout layout) {
        this.layout = layout;
        shape = layout instanceof Layout.Grid grid ? grid.shape() : new int[0];
        nearest = layout instanceof Layout.Points points ? NEAREST.get(points, Neighbours::nearest) : new int[0][];
    }

    int[] of(int sample) {
        if (layout instanceof Layout.Points) {
            return nearest[sample];
        }
        int[] window = {0};
        int stride = 1;
        for (int axis = shape.length - 1; axis >= 0; stride *= shape[axis--]) {
            int width = Math.min(GRID_WIDTH[shape.length - 1], shape[axis]);
            int first = Math.max(0, Math.min(sample / stride % shape[axis] - width / 2, shape[axis] - width));
            int[] wider = new int[window.length * width];
            for (int step = 0; step < width; step++) {
                for (int i = 0; i < window.length; i++) {
                    wider[step * window.length + i] = window[i] + (first + step) * stride;
                }
            }
            window = wider;
        }
        int own = Arrays.binarySearch(window, sample);
        System.arraycopy(window, own + 1, window, own, window.length - own - 1);
        return Arrays.copyOf(window, window.length - 1);
    }

    /** For each axis, where the others lie from a sample: in metres between points, and in cells on a grid. */
    double[][] offsets(int from, int[] others) {
        double[][] offsets = new double[layout.dimensions()][others.length];
        int stride = 1;
        for (int axis = offsets.length - 1; axis >= 0; axis--) {
            double own = coordinate(from, axis, stride);
            for (int i = 0; i < others.length; i++) {
                offsets[axis][i] = coordinate(others[i], axis, stride) - own;
            }
            stride *= shape.length == 0 ? 1 : shape[axis];
        }
        return offsets;
    }

    private double coordinate(int sample, int axis, int stride) {
        return layout instanceof Layout.Points points
                ? Positions.coordinate(points, sample, axis)
                : (double) (sample / stride % shape[axis]);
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
