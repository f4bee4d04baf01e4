package io.farside.solver.internal.modal.iterate;

/**
 * The iterate after so many steps.
 *
 * @param residual the root mean square of the data that it leaves unexplained, in units of the scene's scale
 */
public record Iterate(long steps, double[] coefficients, double residual) {}
