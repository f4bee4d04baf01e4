package io.farside.solver;

/** What a {@link Probe} shows, in the result's units. */
public record Reading(double value, double standardDeviation) {}
