package io.farside.solver;

/**
 * One value for each position of a layout, row after row on a grid. NaN marks a missing sample. The array is shared,
 * not copied, and the solver never writes to it.
 */
public record Field(Layout layout, double[] values) {
    public Field {
        if (layout.size() != values.length) {
            throw new IllegalArgumentException(values.length + " values for " + layout.size() + " positions");
        }
    }

    /** A grid of this shape, rows first, that takes its spacing from the settings. */
    public static Field ofShape(double[] values, int... shape) {
        return new Field(Layout.Grid.ofShape(shape), values);
    }
}
