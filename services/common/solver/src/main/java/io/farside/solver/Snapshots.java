package io.farside.solver;

import io.farside.solver.internal.modal.iterate.IteratedFrame;

/** A frame's iterates and their limit, between {@link Solver#iterate} and {@link Solver#optimize}. */
public final class Snapshots {
    final IteratedFrame content;

    Snapshots(IteratedFrame content) {
        this.content = content;
    }

    public SmoothedFrame frame() {
        return new SmoothedFrame(content.frame());
    }

    /** The coefficients of the fixed point. */
    public double[] limit() {
        return content.limit();
    }
}
