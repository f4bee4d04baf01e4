package io.farside.solver.internal.sideways.kalman;

/** What the readings up to a time, in seconds, say of the state then. It stands in for all of them. */
public record Checkpoint(double time, double[] mean, double[][] covariance) {}
