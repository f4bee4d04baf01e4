package io.farside.formats.field;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.options.Option;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to write a result in its input's shape, row order and coordinates. Immutable.
 *
 * @param form where it is null or does not fit the result, CSV is a table in metres if the layout has coordinates, and
 *     otherwise a matrix
 */
public record Arrangement(@Nullable Form form, String valueName) {

    /** Throws {@link IllegalArgumentException} if the bytes are damaged or come from a later version. */
    public static Arrangement fromBytes(byte[] bytes) {
        return ArrangementCodec.decode(bytes);
    }

    /** Compact and versioned, for sending and storing. */
    public byte[] toBytes() {
        return ArrangementCodec.encode(form, valueName);
    }

    /** The same, with another heading above a table's values. */
    public Arrangement withValueName(String name) {
        return new Arrangement(form, name);
    }

    /** For the result of solving this input: headed by what it is, and without the input's rows if it has its own grid. */
    public Arrangement forResult(String problem, Map<String, String> options) {
        // Of the forms, only a raster can tell that another grid of the same shape is not its own.
        boolean moved = options.containsKey(Option.GRID.key()) && !(form instanceof RasterForm);
        return new Arrangement(
                moved ? null : form, Problems.sought(problem, options).name());
    }

    /** A grid is given in lengths, and the metres into which degrees are turned mean nothing to the user. */
    public void requireLengthsFor(Map<String, String> options) {
        boolean degrees = form instanceof TableForm table
                ? table.columns().stream().anyMatch(column -> column.title().matches("(?i)(lon|lng).*"))
                : form instanceof RasterForm raster && raster.rulers().stream().anyMatch(Ruler::isInDegrees);
        if (degrees && options.containsKey(Option.GRID.key())) {
            throw new InvalidInputException(
                    "--grid cannot be used with longitudes and latitudes; leave it out for a result"
                            + " at the readings, or project the coordinates to metres first");
        }
    }

    /** Whether a picture should have its first row on top, as a matrix is printed, and not y upwards as a map has. */
    public boolean rowsRunDown() {
        return form instanceof ArrayForm;
    }

    /** The form in which a field of this layout is written. */
    public Form formFor(Layout layout) {
        if (form != null && form.fits(layout)) {
            return form;
        }
        if (!(layout instanceof Layout.Grid grid)) {
            return TableForm.of((Layout.Points) layout);
        }
        if (!RasterForm.hasCoordinates(grid)) {
            return new ArrayForm(grid.shape(), false);
        }
        return form instanceof RasterForm raster && raster.dimensions().size() == grid.dimensions()
                ? raster.movedTo(grid)
                : RasterForm.of(grid);
    }
}
