package io.farside.formats.field;

import io.farside.solver.Layout;
import java.util.Arrays;
import java.util.List;

/**
 * One row for each sample, with its coordinates.
 *
 * @param indexOfRow for each row, its index in the field
 * @param gridShape the shape of the grid that the rows lie on, or empty for points
 */
public record TableForm(List<CoordinateColumn> columns, int[] indexOfRow, int[] gridShape) implements Form {
    @Override
    public boolean fits(Layout layout) {
        return layout instanceof Layout.Grid grid
                ? Arrays.equals(grid.shape(), gridShape)
                : gridShape.length == 0 && layout.size() == indexOfRow.length;
    }
}
