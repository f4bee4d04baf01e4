package io.farside.formats;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Draws a field without text or axes: a line in 1-D, a heat map in 2-D, and the middle slice in 3-D. The lowest y is
 * at the top, as a matrix is printed. Colours span what is drawn, and missing samples are transparent.
 */
public final class FieldPng {
    private static final int SIDE = 640;
    private static final int LINE_HEIGHT = 320;
    private static final int THINNEST = 16;
    private static final int MARGIN = 8;
    private static final double LINE_COLOUR = 0.4;

    private FieldPng() {}

    /** Flushes {@code out} and leaves it open. */
    public static void write(Field field, OutputStream out) throws IOException {
        Picture picture;
        if (field.layout() instanceof Layout.Points points) {
            picture = points.dimensions() == 1
                    ? line(points.coordinates(), field.values())
                    : dots(points, field.values());
        } else if (field.layout() instanceof Layout.Grid grid && grid.dimensions() > 1) {
            picture = heatMap(grid, field.values());
        } else {
            picture = line(
                    IntStream.range(0, field.values().length).asDoubleStream().toArray(), field.values());
        }
        picture.writePng(out);
    }

    private static Picture heatMap(Layout.Grid grid, double[] values) {
        Layout.Axis y = grid.axes().get(grid.dimensions() - 2);
        Layout.Axis x = grid.axes().get(grid.dimensions() - 1);
        int sliceSize = x.count() * y.count();
        int start = values.length / sliceSize / 2 * sliceSize;
        double[] levels = normalised(Arrays.copyOfRange(values, start, start + sliceSize));
        double cellAspect = Double.isNaN(y.spacing() / x.spacing()) ? 1 : y.spacing() / x.spacing();
        int[] size = fitted(cellAspect * y.count() / x.count());
        Picture picture = new Picture(size[0], size[1]);
        for (int down = 0; down < size[1]; down++) {
            int row = (int) ((down + 0.5) * y.count() / size[1]);
            for (int across = 0; across < size[0]; across++) {
                picture.set(across, down, levels[row * x.count() + (int) ((across + 0.5) * x.count() / size[0])]);
            }
        }
        return picture;
    }

    private static Picture line(double[] positions, double[] values) {
        double[] across = normalised(positions);
        double[] up = normalised(values);
        int[] order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> positions[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        Picture picture = new Picture(SIDE, LINE_HEIGHT);
        for (int i = 0; i < order.length; i++) {
            int to = order[i];
            int from = i == 0 || Double.isNaN(up[order[i - 1]]) ? to : order[i - 1];
            double run = across[to] - across[from];
            double rise = up[to] - up[from];
            int steps = Double.isNaN(rise) ? 0 : 1 + (int) (SIDE * Math.hypot(run, rise));
            for (int step = 1; step <= steps; step++) {
                int x = pixel(across[from] + run * step / steps, SIDE);
                picture.dot(x, pixel(1 - up[from] - rise * step / steps, LINE_HEIGHT), 1, LINE_COLOUR);
            }
        }
        return picture;
    }

    /** In 3-D, the slice is the third of the sensors that lie nearest the middle. */
    private static Picture dots(Layout.Points points, double[] values) {
        double[] x = coordinate(points, 0);
        double[] y = coordinate(points, 1);
        double[] shown = values.clone();
        if (points.dimensions() == 3) {
            double[] distance = Arrays.stream(normalised(coordinate(points, 2)))
                    .map(z -> Math.abs(z - 0.5))
                    .toArray();
            double furthest = Arrays.stream(distance).sorted().toArray()[distance.length / 3];
            Arrays.setAll(shown, i -> distance[i] <= furthest ? values[i] : Double.NaN);
        }
        int[] size = fitted(range(y) / range(x));
        int radius = (int) Math.max(1, Math.min(MARGIN, SIDE / Math.sqrt(values.length) / 2));
        double[] across = normalised(x);
        double[] down = normalised(y);
        double[] levels = normalised(shown);
        Picture picture = new Picture(size[0], size[1]);
        for (int i = 0; i < levels.length; i++) {
            picture.dot(pixel(across[i], size[0]), pixel(down[i], size[1]), radius, levels[i]);
        }
        return picture;
    }

    private static double[] coordinate(Layout.Points points, int axis) {
        return IntStream.range(0, points.size())
                .mapToDouble(i -> points.coordinates()[i * points.dimensions() + axis])
                .toArray();
    }

    /** Width and height for this ratio of height to width. */
    private static int[] fitted(double aspect) {
        int shorter = Math.max(THINNEST, (int) Math.round(SIDE * Math.min(aspect, 1 / aspect)));
        return aspect > 1 ? new int[] {shorter, SIDE} : new int[] {SIDE, shorter};
    }

    private static int pixel(double fraction, int length) {
        return MARGIN + (int) Math.round(fraction * (length - 1 - 2 * MARGIN));
    }

    private static double range(double[] values) {
        var finite = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        return finite.getMax() - finite.getMin();
    }

    /** From 0 to 1; a flat field is 0.5. */
    private static double[] normalised(double[] values) {
        double least = Arrays.stream(values).filter(Double::isFinite).min().orElse(0);
        double range = range(values);
        return Arrays.stream(values)
                .map(value -> !Double.isFinite(value) ? Double.NaN : range > 0 ? (value - least) / range : 0.5)
                .toArray();
    }
}
