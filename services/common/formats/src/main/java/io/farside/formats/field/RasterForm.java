package io.farside.formats.field;

import io.farside.formats.io.SampleType;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A grid with coordinates, in its file's order. The field has the same samples with x last and every axis ascending.
 *
 * @param rulers slowest first
 */
public record RasterForm(List<Ruler> rulers, Georeference georeference) implements Form {
    /** Of a cell: axes that differ by less differ only by rounding. */
    private static final double SAME_PLACE = 1e-6;

    public static boolean hasCoordinates(Layout.Grid grid) {
        return grid.axes().stream().noneMatch(axis -> Double.isNaN(axis.spacing()));
    }

    /** Ascending, and in metres. */
    public static RasterForm of(Layout.Grid grid) {
        List<Ruler> rulers = new ArrayList<>();
        for (Layout.Axis axis : grid.axes()) {
            rulers.add(Ruler.of(grid.dimensions() - 1 - rulers.size(), axis.count(), axis.origin(), axis.spacing()));
        }
        return new RasterForm(rulers, Georeference.NONE);
    }

    /** The rulers of the field's axes, slowest first. One of length 1 is no dimension of the body. */
    List<Ruler> dimensions() {
        List<Ruler> longer = rulers.stream()
                .filter(ruler -> ruler.count() > 1)
                .sorted(Comparator.comparingInt(Ruler::role).reversed())
                .toList();
        return longer.isEmpty() ? rulers.subList(0, 1) : longer;
    }

    /** x first. */
    public List<Ruler> byRole() {
        return rulers.stream().sorted(Comparator.comparingInt(Ruler::role)).toList();
    }

    /** How far apart the file holds two neighbours along this ruler. */
    public int stride(Ruler ruler) {
        return Arrays.stream(shape()).skip(rulers.indexOf(ruler) + 1L).reduce(1, Math::multiplyExact);
    }

    private Layout.Grid layout() {
        return new Layout.Grid(dimensions().stream().map(Ruler::toAxis).toList());
    }

    public int[] shape() {
        return rulers.stream().mapToInt(Ruler::count).toArray();
    }

    @Override
    public boolean fits(Layout layout) {
        Layout.Grid own = layout();
        return layout instanceof Layout.Grid grid
                && Arrays.equals(own.shape(), grid.shape())
                && IntStream.range(0, own.dimensions())
                        .allMatch(i -> agree(own.axes().get(i), grid.axes().get(i)));
    }

    private static boolean agree(Layout.Axis own, Layout.Axis other) {
        double tolerance = SAME_PLACE * own.spacing();
        return Double.isNaN(other.spacing())
                || (Math.abs(own.spacing() - other.spacing()) <= tolerance
                        && Math.abs(own.origin() - other.origin()) <= tolerance);
    }

    /** For a result on another grid of as many dimensions: the same units, directions and reference system. */
    RasterForm movedTo(Layout.Grid grid) {
        List<Ruler> own = dimensions();
        List<Ruler> moved = new ArrayList<>(rulers);
        for (int i = 0; i < own.size(); i++) {
            moved.set(rulers.indexOf(own.get(i)), own.get(i).movedTo(grid.axes().get(i)));
        }
        return new RasterForm(moved, georeference);
    }

    public FieldFile toFile(double[] inFileOrder, String valueName, List<String> notes) {
        for (Ruler ruler : rulers) {
            Layout.Axis axis = ruler.toAxis();
            if (ruler.hasPositions()
                    && !(axis.spacing() > 0 && Double.isFinite(axis.origin() + axis.count() * axis.spacing()))) {
                throw new InvalidInputException("the " + Excerpt.of(ruler.name()) + " axis starts at " + ruler.first()
                        + " with a step of " + ruler.step() + ", which is no grid");
            }
        }
        SampleType.requireNoInfinity(inFileOrder, shape());
        return new FieldFile(new Field(layout(), toFieldOrder(inFileOrder)), new Arrangement(this, valueName), notes);
    }

    public double[] toFieldOrder(double[] inFileOrder) {
        return reordered(inFileOrder, true);
    }

    public double[] toFileOrder(double[] field) {
        return reordered(field, false);
    }

    boolean isInFieldOrder() {
        List<Ruler> longer = rulers.stream().filter(ruler -> ruler.count() > 1).toList();
        return longer.stream().noneMatch(Ruler::descends)
                && IntStream.range(1, longer.size())
                        .allMatch(i -> longer.get(i).role() < longer.get(i - 1).role());
    }

    private double[] reordered(double[] values, boolean toField) {
        if (isInFieldOrder()) {
            return values;
        }
        int[] counts = {1, 1, 1};
        int[] strides = new int[3];
        int start = 0;
        for (int i = 0; i < rulers.size(); i++) {
            Ruler ruler = rulers.get(i);
            int stride = rulers.stream()
                    .filter(other -> other.role() < ruler.role())
                    .mapToInt(Ruler::count)
                    .reduce(1, Math::multiplyExact);
            counts[i] = ruler.count();
            strides[i] = ruler.descends() ? -stride : stride;
            start += ruler.descends() ? stride * (ruler.count() - 1) : 0;
        }
        double[] result = new double[values.length];
        int inFile = 0;
        for (int i = 0; i < counts[0]; i++) {
            for (int j = 0; j < counts[1]; j++) {
                for (int k = 0; k < counts[2]; k++, inFile++) {
                    int inField = start + i * strides[0] + j * strides[1] + k * strides[2];
                    result[toField ? inField : inFile] = values[toField ? inFile : inField];
                }
            }
        }
        return result;
    }
}
