package io.farside.solver;

import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.estimate.Optimization;
import io.farside.solver.internal.modal.iterate.Iteration;
import io.farside.solver.internal.modal.learn.Learning;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.smooth.Smoothing;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves frames under one set of settings, in three stages that may run in different processes. Thread-safe and
 * deterministic: the same inputs give the same result.
 */
public final class Solver {
    private final Setup setup;
    private final ShapeStore shapes;

    private Solver(Setup setup, ShapeStore shapes) {
        this.shapes = shapes;
        this.setup = setup;
    }

    public static Solver of(Settings settings) {
        return of(settings, ShapeStore.NONE);
    }

    /** A solver that keeps the modes of masked shapes in a store, and looks for them there. */
    public static Solver of(Settings settings, ShapeStore shapes) {
        return new Solver(settings.setup(), shapes);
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
        return new SmoothedFrame(new Smoothing(setup, new Inputs.Fields(inputs), shapes).finish());
    }

    public Snapshots iterate(SmoothedFrame frame) {
        return new Snapshots(Iteration.iterate(setup, frame.content, 1));
    }

    public Solution optimize(Snapshots snapshots) {
        return new Solution(Optimization.optimize(setup, snapshots.content, false, StreamState.empty()));
    }

    /**
     * Takes the place of {@link #optimize} for a stream's frames, in their order. While the scene is steady, frames are
     * combined; when it changes, only what is known of the noise and the spectrum carries over.
     *
     * @param memory what the frame before left, or null for the first
     */
    public Learned learn(Snapshots snapshots, @Nullable Memory memory) {
        Learning.Outcome learned =
                Learning.learn(setup, snapshots.content.frame(), memory == null ? null : memory.content);
        return new Learned(
                optimize(new Snapshots(Iteration.iterate(setup, learned.frame(), learned.frames()))),
                new Memory(learned.memory()));
    }
}
