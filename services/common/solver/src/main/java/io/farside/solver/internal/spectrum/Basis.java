package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;

/** A band of modes at the positions of a layout. Coefficients are in the band's order. Thread-safe. */
public interface Basis {
    /** The field that the coefficients describe. Missing trailing coefficients are zero. */
    double[] evaluate(double[] coefficients);

    /** The same, written over an array of the layout's size. */
    default void evaluate(double[] coefficients, double[] values) {
        System.arraycopy(evaluate(coefficients), 0, values, 0, values.length);
    }

    /** The transpose of {@link #evaluate(double[])}: each mode's sum of products with the values. */
    double[] project(double[] values);

    /** The pointwise variance of a field whose coefficients are independent, with these variances. */
    double[] variance(double[] variances);

    static Basis of(Modes modes, Layout layout) {
        return modes.spectrum().basis(modes, layout);
    }
}
