package io.farside.formats.field;

import io.farside.formats.OutputFormat;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;

/**
 * A 2-D result as map formats hold it: rows from north to south, in the unit of its reference system.
 *
 * @param west the x of the first column's centre
 * @param north the y of the first row's centre
 */
public record NorthUp(
        double[] values,
        int rows,
        int columns,
        double west,
        double north,
        double dx,
        double dy,
        boolean degrees,
        Georeference reference) {
    private static final MathContext WITHOUT_BINARY_NOISE = new MathContext(15);

    public static NorthUp of(Field field, Form form, OutputFormat format) {
        RasterForm raster = form instanceof RasterForm own ? own : RasterForm.of(format.requireGrid(field.layout()));
        List<Ruler> rulers = raster.rulers().stream()
                .sorted(Comparator.comparingInt(Ruler::role))
                .toList();
        if (rulers.size() != 2) {
            throw new InvalidInputException("a ." + format.extension() + " file holds a 2-D grid, but the result is "
                    + field.layout().dimensions() + "-D; write it as .nc, .npy or .csv");
        }
        Ruler x = rulers.get(0);
        Ruler y = rulers.get(1);
        // A matrix or a picture has no north, and keeps its first row on top.
        double[] values = form instanceof ArrayForm
                ? field.values()
                : new RasterForm(
                                List.of(Ruler.of(1, y.count(), 0, -1), Ruler.of(0, x.count(), 0, 1)), Georeference.NONE)
                        .toFileOrder(field.values());
        double unit = raster.georeference().unitMetres();
        double scaleX = x.isInDegrees() ? 1 : x.metres() / unit;
        double scaleY = y.isInDegrees() ? 1 : y.metres() / unit;
        return new NorthUp(
                values,
                y.count(),
                x.count(),
                x.lowest() * scaleX,
                y.highest() * scaleY,
                Math.abs(x.step()) * scaleX,
                Math.abs(y.step()) * scaleY,
                x.isInDegrees(),
                raster.georeference());
    }

    public boolean isPlaced() {
        return Double.isFinite(west + north + dx + dy);
    }

    /** {@code cells} steps from {@code centre}, without the error of adding half a cell and taking it away again. */
    public static double moved(double centre, double cells, double step) {
        double position = centre + cells * step;
        return Math.abs(position) < 1e-9 * step ? 0 : new BigDecimal(position, WITHOUT_BINARY_NOISE).doubleValue();
    }
}
