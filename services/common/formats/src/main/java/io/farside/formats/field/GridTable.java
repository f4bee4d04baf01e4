package io.farside.formats.field;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.farside.solver.Layout;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Makes a table's coordinates from a layout, for a result that no input table describes. */
public final class GridTable {
    /** Head a grid of unknown spacing, so that counting cells is never read back as metres. */
    public static final List<String> INDEX_NAMES = List.of("x_index", "y_index", "z_index");

    private static final List<String> NAMES = List.of("x", "y", "z");

    private GridTable() {}

    public static boolean hasCoordinates(Layout.Grid grid) {
        return grid.axes().stream().noneMatch(axis -> Double.isNaN(axis.spacing()));
    }

    public static TableForm of(Layout.Grid grid) {
        boolean known = hasCoordinates(grid);
        int size = grid.size();
        List<CoordinateColumn> columns = new ArrayList<>();
        int stride = 1;
        for (int i = 0; i < grid.dimensions(); i++) {
            Layout.Axis axis = grid.axes().get(grid.dimensions() - 1 - i);
            List<String> spellings = IntStream.range(0, axis.count())
                    .mapToObj(index -> known ? spell(axis, index) : Integer.toString(index))
                    .toList();
            int[] codes = new int[size];
            for (int row = 0; row < size; row++) {
                codes[row] = row / stride % axis.count();
            }
            columns.add(new CoordinateColumn((known ? NAMES : INDEX_NAMES).get(i), spellings, codes));
            stride *= axis.count();
        }
        return new TableForm(columns, IntStream.range(0, size).toArray(), grid.shape());
    }

    static TableForm of(Layout.Points points) {
        List<CoordinateColumn> columns = new ArrayList<>();
        for (int axis = 0; axis < points.dimensions(); axis++) {
            String[] rows = new String[points.size()];
            for (int row = 0; row < rows.length; row++) {
                rows[row] = NumberOutput.toString(points.coordinates()[row * points.dimensions() + axis], true);
            }
            columns.add(CoordinateColumn.of(NAMES.get(axis), rows));
        }
        return new TableForm(columns, IntStream.range(0, points.size()).toArray(), new int[0]);
    }

    /** In decimal arithmetic, so that three steps of 0.1 are 0.3. */
    private static String spell(Layout.Axis axis, int index) {
        BigDecimal offset = BigDecimal.valueOf(axis.spacing()).multiply(BigDecimal.valueOf(index));
        return NumberOutput.toString(
                BigDecimal.valueOf(axis.origin()).add(offset).doubleValue(), true);
    }
}
