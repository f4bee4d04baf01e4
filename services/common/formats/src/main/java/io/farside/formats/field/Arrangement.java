package io.farside.formats.field;

import io.farside.solver.Layout;
import io.farside.solver.Settings;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How to write a result in its input's shape, row order and coordinates. Immutable. */
public final class Arrangement {
    private static final Arrangement STANDARD = new Arrangement(null, "value");

    private final @Nullable Form form;
    private final String valueName;

    public Arrangement(@Nullable Form form, String valueName) {
        this.form = form;
        this.valueName = valueName;
    }

    /**
     * For a result whose layout is not its input's. CSV is a table in metres if the layout has coordinates, and
     * otherwise a matrix. Any other arrangement falls back on this one for a field of another shape than its own.
     */
    public static Arrangement standard() {
        return STANDARD;
    }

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
    public Arrangement forResult(Settings settings) {
        String name = switch (settings.problem()) {
            case "backward-heat" -> "earlier_value";
            case "wave" -> "initial_velocity";
            default ->
                "hidden_"
                        + settings.options()
                                .getOrDefault("want", "value")
                                .strip()
                                .toLowerCase(Locale.ROOT);
        };
        // Of the forms, only a raster can tell that another grid of the same shape is not its own.
        boolean moved = settings.options().containsKey("grid") && !(form instanceof RasterForm);
        return new Arrangement(moved ? null : form, name);
    }

    /** Whether a picture should have its first row on top, as a matrix is printed, and not y upwards as a map has. */
    public boolean rowsRunDown() {
        return form instanceof ArrayForm;
    }

    public @Nullable Form form() {
        return form;
    }

    public String valueName() {
        return valueName;
    }

    public Form formFor(Layout layout) {
        if (form != null && form.fits(layout)) {
            return form;
        }
        if (layout instanceof Layout.Grid grid) {
            if (form instanceof RasterForm raster
                    && raster.dimensions().size() == grid.dimensions()
                    && GridTable.hasCoordinates(grid)) {
                return raster.movedTo(grid);
            }
            return GridTable.hasCoordinates(grid) ? GridTable.of(grid) : new ArrayForm(grid.shape(), false);
        }
        return GridTable.of((Layout.Points) layout);
    }
}
