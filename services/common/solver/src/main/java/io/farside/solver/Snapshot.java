package io.farside.solver;

/**
 * One iterate, in figures. Both are root mean squares.
 *
 * @param residual how far the data that it predicts lies from the measured data, in the data's units
 * @param estimatedError how far it is expected to lie from the truth, in the result's units
 */
public record Snapshot(long steps, double residual, double estimatedError) {}
