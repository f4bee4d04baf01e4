package io.farside.solver;

/**
 * The modes near one wavenumber, which show why a result was cut off where it was.
 *
 * @param wavenumber the band's highest, in rad/m
 * @param data the root mean square of the data's coefficients
 * @param noise what noise alone would give
 * @param kept the mean share that the soft cut-off keeps
 * @param estimatedError the root mean square error to expect of a sharp cut-off here
 */
public record Band(double wavenumber, double data, double noise, double kept, double estimatedError) {}
