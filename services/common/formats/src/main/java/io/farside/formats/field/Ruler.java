package io.farside.formats.field;

import io.farside.solver.Layout;
import java.math.BigDecimal;

/**
 * One axis of a raster, as its file gives it.
 *
 * @param role 0 to 2 for x to z
 * @param first the position of the first sample, in {@code unit}
 * @param step negative where the axis descends, and NaN where the file gives no positions
 * @param metres the length of one unit
 * @param listed the positions with the file's own rounding; empty where it gives only a start and a step
 */
public record Ruler(
        String name, int role, int count, double first, double step, String unit, double metres, double[] listed) {
    public static final String DEGREES = "deg";

    /** In metres, until {@link #in} says otherwise. */
    public static Ruler of(int role, int count, double first, double step) {
        return new Ruler("xyz".substring(role, role + 1), role, count, first, step, "m", 1, new double[0]);
    }

    public Ruler in(String newUnit, double newMetres) {
        return new Ruler(name, role, count, first, step, newUnit, newMetres, listed);
    }

    /** At the positions of {@code axis}, in this ruler's unit and direction. */
    Ruler movedTo(Layout.Axis axis) {
        double start = axis.origin() + (descends() ? (axis.count() - 1) * axis.spacing() : 0);
        double spacing = descends() ? -axis.spacing() : axis.spacing();
        return new Ruler(name, role, axis.count(), start / metres, spacing / metres, unit, metres, new double[0]);
    }

    /** Above a column of its positions, so that the table reads back with the same meaning. */
    public String heading() {
        if (isInDegrees()) {
            return role == 0 ? "longitude" : "latitude";
        }
        String axis = "xyz".substring(role, role + 1);
        return unit.equals("m") ? axis : axis + " (" + unit + ")";
    }

    public boolean hasPositions() {
        return !Double.isNaN(step);
    }

    boolean descends() {
        return step < 0;
    }

    public boolean isInDegrees() {
        return unit.equals(DEGREES);
    }

    /** In decimal arithmetic, so that three steps of 0.1 are 0.3. */
    public double position(int index) {
        if (listed.length > 0) {
            return listed[index];
        }
        return BigDecimal.valueOf(step)
                .multiply(BigDecimal.valueOf(index))
                .add(BigDecimal.valueOf(first))
                .doubleValue();
    }

    double lowest() {
        return descends() ? first + (count - 1) * step : first;
    }

    double highest() {
        return descends() ? first : first + (count - 1) * step;
    }

    Layout.Axis toAxis() {
        return new Layout.Axis(count, Math.abs(step) * metres, hasPositions() ? lowest() * metres : 0);
    }
}
