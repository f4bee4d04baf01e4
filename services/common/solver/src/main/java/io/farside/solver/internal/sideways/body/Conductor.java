package io.farside.solver.internal.sideways.body;

/** A body in which heat flows along one coordinate: the depth below its hidden surface. */
public interface Conductor {
    /** Modes that are right at the surface and these depths, in metres, for all but what is briefer than this, in seconds. */
    ReducedModel reduce(double[] depths, double shortestTime);
}
