package io.farside.formats.field;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where a table's rows lie: on a regular grid if they fill at least half of one, and otherwise at points. Either way
 * the layout does not depend on the order of the rows, so two files of the same sensors pair up.
 *
 * @param indexOfRow for each row, its index in the layout
 * @param firstRepeat two rows at the same position
 */
public record Placement(Layout layout, int[] indexOfRow, Optional<int[]> firstRepeat) {
    private record Varying(CoordinateColumn column, double[] values, double metres) {
        double at(int row) {
            return values[column.codes()[row]];
        }
    }

    /** {@code metres} is the length of each column's unit, or NaN where it counts cells. */
    public static Placement of(List<CoordinateColumn> columns, double[] metres) {
        // A coordinate that never changes is no dimension: a scan at one height is a 2-D field.
        List<Varying> axes = IntStream.range(0, columns.size())
                .mapToObj(i -> new Varying(columns.get(i), columns.get(i).distinctValues(), metres[i]))
                .filter(axis -> Arrays.stream(axis.values()).anyMatch(value -> value != axis.values()[0]))
                .toList();
        if (axes.isEmpty()) {
            throw new InvalidInputException("the table has only one position; a field needs at least two");
        }
        int rows = columns.get(0).codes().length;
        return onGrid(axes, rows).orElseGet(() -> atPoints(axes, rows));
    }

    /** {@code values} are in the order of the rows. */
    public FieldFile toFile(List<CoordinateColumn> columns, double[] values, String valueName, List<String> notes) {

        int[] gridShape = layout instanceof Layout.Grid grid ? grid.shape() : new int[0];
        TableForm form = new TableForm(columns, indexOfRow, gridShape);
        return new FieldFile(place(values), new Arrangement(form, valueName), notes);
    }

    public Field place(double[] values) {
        double[] placed = new double[layout.size()];
        Arrays.fill(placed, Double.NaN);
        for (int row = 0; row < values.length; row++) {
            placed[indexOfRow[row]] = values[row];
        }
        return new Field(layout, placed);
    }

    private static Optional<Placement> onGrid(List<Varying> axes, int rows) {
        List<Layout.Axis> slowestFirst = new ArrayList<>();
        int[] indexOfRow = new int[rows];
        int size = 1;
        for (Varying axis : axes) {
            EvenAxis even = EvenAxis.fit(axis.column()).orElse(null);
            if (even == null || (long) size * even.count() > 2L * rows) {
                return Optional.empty();
            }
            for (int row = 0; row < rows; row++) {
                indexOfRow[row] += size * even.indexOf(axis.at(row));
            }
            size *= even.count();
            double origin = Double.isNaN(axis.metres()) ? 0 : even.origin() * axis.metres();
            slowestFirst.add(0, new Layout.Axis(even.count(), even.spacing() * axis.metres(), origin));
        }
        BitSet taken = new BitSet(size);
        Arrays.stream(indexOfRow).forEach(taken::set);
        if (taken.cardinality() < rows) {
            return Optional.empty();
        }
        return Optional.of(new Placement(new Layout.Grid(slowestFirst), indexOfRow, Optional.empty()));
    }

    private static Placement atPoints(List<Varying> axes, int rows) {
        Comparator<Integer> byPosition = Comparator.comparingDouble(axes.get(0)::at);
        for (Varying axis : axes) {
            if (Double.isNaN(axis.metres())) {
                throw new InvalidInputException(
                        "the column " + axis.column().title() + " does not count a grid's cells");
            }
            byPosition = Comparator.<Integer>comparingDouble(axis::at).thenComparing(byPosition);
        }
        List<Integer> order =
                IntStream.range(0, rows).boxed().sorted(byPosition).toList();
        double[] coordinates = new double[rows * axes.size()];
        int[] indexOfRow = new int[rows];
        Optional<int[]> repeat = Optional.empty();
        for (int i = 0; i < rows; i++) {
            int row = order.get(i);
            indexOfRow[row] = i;
            for (int axis = 0; axis < axes.size(); axis++) {
                coordinates[i * axes.size() + axis] =
                        axes.get(axis).at(row) * axes.get(axis).metres();
            }
            if (repeat.isEmpty() && i > 0 && byPosition.compare(order.get(i - 1), row) == 0) {
                repeat = Optional.of(new int[] {order.get(i - 1), row});
            }
        }
        return new Placement(new Layout.Points(axes.size(), coordinates), indexOfRow, repeat);
    }
}
