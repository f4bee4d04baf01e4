package io.farside.formats.field;

import io.farside.formats.io.Numbers;
import io.farside.solver.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One row for each sample, with its coordinates.
 *
 * @param indexOfRow for each row, its index in the field
 * @param gridShape the shape of the grid that the rows lie on, or empty for points
 */
public record TableForm(List<CoordinateColumn> columns, int[] indexOfRow, int[] gridShape) implements Form {
    /** For a result that no input table describes. */
    static TableForm of(Layout.Points points) {
        List<CoordinateColumn> columns = new ArrayList<>();
        for (int axis = 0; axis < points.dimensions(); axis++) {
            String[] rows = new String[points.size()];
            for (int row = 0; row < rows.length; row++) {
                rows[row] = Numbers.spell(points.coordinates()[row * points.dimensions() + axis]);
            }
            columns.add(CoordinateColumn.of(Ruler.nameOf(axis), rows));
        }
        return new TableForm(columns, IntStream.range(0, points.size()).toArray(), new int[0]);
    }

    @Override
    public boolean fits(Layout layout) {
        return layout instanceof Layout.Grid grid
                ? Arrays.equals(grid.shape(), gridShape)
                : gridShape.length == 0 && layout.size() == indexOfRow.length;
    }
}
