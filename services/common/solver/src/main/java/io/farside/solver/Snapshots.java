package io.farside.solver;

import io.farside.solver.internal.modal.iterate.Iterate;
import java.util.List;

/**
 * A frame's iterates and their limit, between {@link Solver#iterate} and {@link Solver#optimize}. Pass it on whole: its
 * components are internal.
 */
public record Snapshots(SmoothedFrame frame, List<Iterate> iterates, double[] limit) {}
