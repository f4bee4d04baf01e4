package io.farside.formats.field;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** A 2-D result as map formats hold it: rows from north to south, in the unit of its reference system. */
public record NorthUp(double[] values, Ruler x, Ruler y, Georeference reference) {
    private static final MathContext WITHOUT_BINARY_NOISE = new MathContext(15);

    /** {@code flip} says that the first row of the values is the southernmost. */
    public static NorthUp of(double[] values, RasterForm raster, boolean flip) {
        Ruler x = raster.byRole().get(0);
        Ruler y = raster.byRole().get(1);
        List<Ruler> order = List.of(Ruler.of(1, y.count(), 0, flip ? -1 : 1), Ruler.of(0, x.count(), 0, 1));
        return new NorthUp(new RasterForm(order, Georeference.NONE).toFileOrder(values), x, y, raster.georeference());
    }

    public boolean isPlaced() {
        return Double.isFinite(x.lowest() * scale(x) + y.highest() * scale(y) + step(x) + step(y));
    }

    public double step(Ruler axis) {
        return Math.abs(axis.step()) * scale(axis);
    }

    /** The x that lies so many cells east of the first column's centre. */
    public double east(double cells) {
        return moved(x.lowest() * scale(x), cells, step(x));
    }

    /** The y that lies so many cells north of the first row's centre. */
    public double north(double cells) {
        return moved(y.highest() * scale(y), cells, step(y));
    }

    private double scale(Ruler axis) {
        return axis.isInDegrees() ? 1 : axis.metres() / reference.unitMetres();
    }

    /** Without the error of adding half a cell and taking it away again. */
    private static double moved(double centre, double cells, double step) {
        double position = centre + cells * step;
        return Math.abs(position) < 1e-9 * step ? 0 : new BigDecimal(position, WITHOUT_BINARY_NOISE).doubleValue();
    }
}
