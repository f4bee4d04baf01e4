package io.farside.solver;

import io.farside.solver.internal.modal.estimate.Estimate;
import io.farside.solver.internal.modal.estimate.Probing;
import io.farside.solver.internal.modal.iterate.ModalIterates;
import io.farside.solver.internal.modal.problem.Rule;
import java.util.List;

/**
 * A frame's answer. It holds coefficients, and forms a field each time one is asked for. No field holds NaN or infinity inside the body.
 * The components {@code sweeps} and {@code estimate} are internal.
 */
public record Solution(
        ModalIterates sweeps, Estimate estimate, Summary summary, List<Snapshot> snapshots, List<Band> spectrum) {
    public Field field() {
        return sweeps.scene().field(estimate.values(sweeps.scene()));
    }

    /** The same, but may overwrite and use {@code spare}. For a series of large frames, that saves an array each. */
    public Field field(double[] spare) {
        return sweeps.scene().field(estimate.values(sweeps.scene(), spare));
    }

    /** The error to expect at each position, from the noise and from the detail that could not be recovered. */
    public Field standardDeviation() {
        return sweeps.scene().field(estimate.deviations(sweeps.scene()));
    }

    /**
     * Reads a virtual sensor, at the result's nearest sample or over its samples in a box. A minimum or maximum has the
     * uncertainty of the place where it lies.
     *
     * @throws InvalidInputException if the probe lies outside the result
     */
    public Reading read(Probe probe) {
        return Probing.read(sweeps.scene(), estimate, probe);
    }

    /** The iterate of the smoothed data after any number of steps. */
    public Field iterate(long steps) {
        if (steps < 0) {
            throw new InvalidInputException("steps must not be negative, but is " + steps + ".");
        }
        return sweeps.field(Rule.Steps.plain(steps));
    }

    /** What the iterates of the smoothed data converge to. */
    public Field limit() {
        return sweeps.field(new Rule.CutOff(Double.POSITIVE_INFINITY));
    }
}
