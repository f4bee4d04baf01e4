package io.farside.formats.field;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.util.Arrays;
import java.util.List;

/**
 * Samples row after row, without coordinates.
 *
 * @param shape as in the file, with any axes of length 1
 * @param oneLine whether a 1-D field stood in one row of text, and not in one column
 */
public record ArrayForm(int[] shape, boolean oneLine) implements Form {
    @Override
    public boolean fits(Layout layout) {
        return layout instanceof Layout.Grid grid && Arrays.equals(squeezed(grid.shape()), squeezed(shape));
    }

    public FieldFile toFile(double[] values, List<String> notes) {
        return new FieldFile(Field.ofShape(values, squeezed(shape)), new Arrangement(this, "value"), notes);
    }

    /** Without axes of length 1, which are no dimension of the body. */
    public static int[] squeezed(int[] shape) {
        int[] longer = Arrays.stream(shape).filter(count -> count != 1).toArray();
        return longer.length == 0 ? new int[] {1} : longer;
    }
}
