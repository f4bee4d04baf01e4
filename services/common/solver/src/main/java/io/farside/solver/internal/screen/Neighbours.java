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

    Neighbours(Layout layout) {
        this.layout = layout;
        nearest = layout instanceof Layout.Points points ? NEAREST.get(points, Neighbours::nearest) : new int[0][];
    }

    int[] of(int sample) {
        if (!(layout instanceof Layout.Grid grid)) {
            return nearest[sample];
        }
        int[] shape = grid.shape();
        int[] window = {0};
        for (int axis = 0; axis < shape.length; axis++) {
            int width = Math.min(GRID_WIDTH[shape.length - 1], shape[axis]);
            int own = sample / Positions.stride(shape, axis) % shape[axis];
            int first = Math.max(0, Math.min(own - width / 2, shape[axis] - width));
            int[] wider = new int[window.length * width];
            for (int i = 0; i < wider.length; i++) {
                wider[i] = window[i / width] * shape[axis] + first + i % width;
            }
            window = wider;
        }
        return Arrays.stream(window).filter(other -> other != sample).toArray();
    }

    /** Where one sample lies from another along an axis: in metres between points, and in cells on a grid. */
    double offset(int from, int to, int axis) {
        if (layout instanceof Layout.Points points) {
            return Positions.coordinate(points, to, axis) - Positions.coordinate(points, from, axis);
        }
        Layout.Grid grid = (Layout.Grid) layout;
        int stride = 1;
        for (int faster = axis + 1; faster < grid.dimensions(); faster++) {
            stride *= grid.axes().get(faster).count();
        }
        int count = grid.axes().get(axis).count();
        return to / stride % count - from / stride % count;
    }

    double distance(int from, int to) {
        double squares = 0;
        for (int axis = 0; axis < layout.dimensions(); axis++) {
            squares += Math.pow(offset(from, to, axis), 2);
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
