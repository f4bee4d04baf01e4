package io.farside.solver;

import io.farside.solver.internal.engine.FieldResult;
import java.util.List;

/** A frame's answer. It holds coefficients, and forms a field each time one is asked for. No field holds NaN or infinity inside the body. */
public final class Solution {
    private final FieldResult content;

    Solution(FieldResult content) {
        this.content = content;
    }

    public Summary summary() {
        return content.summary();
    }

    public List<Snapshot> snapshots() {
        return content.snapshots();
    }

    public List<Band> spectrum() {
        return content.spectrum();
    }

    public Field field() {
        return content.field();
    }

    /** The same, but may overwrite and use {@code spare}. For a series of large frames, that saves an array each. */
    public Field field(double[] spare) {
        return content.field(spare);
    }

    /** The error to expect at each position, from the noise and from the detail that could not be recovered. */
    public Field standardDeviation() {
        return content.standardDeviation();
    }

    /**
     * Reads a virtual sensor, at the result's nearest sample or over its samples in a box. A minimum or maximum has the
     * uncertainty of the place where it lies, and at a sharpened peak it allows for the tip that was lost.
     *
     * @throws InvalidInputException if the probe lies outside the result
     */
    public Reading read(Probe probe) {
        return content.read(probe);
    }

    /** The iterate of the smoothed data after any number of steps. */
    public Field iterate(long steps) {
        return content.iterate(steps);
    }

    /** What the iterates of the smoothed data converge to. */
    public Field limit() {
        return content.limit();
    }
}
