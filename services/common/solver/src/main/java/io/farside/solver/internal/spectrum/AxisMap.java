package io.farside.solver.internal.spectrum;

/**
 * Maps between an axis's first modes and evenly spaced positions, on {@code lines} lines at a time. Projecting takes an
 * array's slowest axis and returns it as the fastest, so one call for each axis in turn transforms them all and restores
 * their order. Evaluating does the reverse. Arrays may be longer than they need to be.
 */
interface AxisMap {
    /** Sums the modes at the positions. */
    void evaluate(double[] coefficients, int lines, double[] values);

    /** The transpose of {@link #evaluate}. */
    void project(double[] values, int lines, double[] coefficients);

    /** Sums the squared modes at the positions. */
    void evaluateSquares(double[] coefficients, int lines, double[] values);
}
