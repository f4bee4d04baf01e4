package io.farside.solver;

/**
 * What was found of one input.
 *
 * @param noise the standard deviation of a sample's noise, in the input's units
 * @param noiseKind white, correlated, striped, quantised, uneven or none
 * @param missing how many samples had no value
 * @param dropped how many were left out as stuck or spiked
 */
public record InputSummary(String name, double noise, String noiseKind, int missing, int dropped) {}
