package io.farside.solver;

import io.farside.solver.internal.settings.Setup;
import io.farside.solver.internal.stage.Iteration;
import io.farside.solver.internal.stage.Optimization;
import io.farside.solver.internal.stage.Smoothing;
import java.util.Map;

/**
 * Solves frames under one set of settings, in three stages that may run in different processes. Thread-safe and
 * deterministic: the same inputs give the same result.
 */
public final class Solver {
    private final Setup setup;

    private Solver(Setup setup) {
        this.setup = setup;
    }

    public static Solver of(Settings settings) {
        return new Solver(settings.setup());
    }

    /**
     * Runs all three stages.
     *
     * @param inputs the fields that {@link Settings#requiredInputs} names, and any optional ones
     * @throws InvalidInputException if they do not suit the problem or each other
     */
    public Solution solve(Map<String, Field> inputs) {
        return optimize(iterate(smooth(inputs)));
    }

    /** Checks a frame, estimates its noise, and reduces it to the modes that matter. Throws as {@link #solve} does. */
    public SmoothedFrame smooth(Map<String, Field> inputs) {
        return Smoothing.smooth(setup, inputs);
    }

    public Snapshots iterate(SmoothedFrame frame) {
        return Iteration.iterate(setup, frame);
    }

    public Solution optimize(Snapshots snapshots) {
        return Optimization.optimize(setup, snapshots);
    }
}
