package io.farside.runtime.engine;

import io.farside.solver.SidewaysHeat;

/** Tells the streams whose frames are parts of a log, and whose results are parts of a history. */
public final class Sideways {
    private Sideways() {}

    public static boolean appliesTo(String problem) {
        return problem.equals(SidewaysHeat.PROBLEM.name());
    }
}
