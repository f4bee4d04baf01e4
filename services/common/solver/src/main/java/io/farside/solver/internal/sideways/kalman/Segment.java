package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.series.Steps;
import org.jspecify.annotations.Nullable;

/**
 * The steps that are solved together, with what they are solved under.
 *
 * @param start what is known before the first step, or null if nothing is
 * @param span the range of the readings so far, which sets the scale of all that is unknown
 * @param calibration the rig's, in the unit of the steps' values
 * @param quanta the step in which each sensor reads, or 0
 */
public record Segment(
        Rig rig,
        ReducedModel model,
        Steps steps,
        @Nullable Checkpoint start,
        double ambient,
        double span,
        double[] quanta,
        double calibration) {
    /** The model's unit of time. */
    double seconds() {
        return rig.timeAcross(model.unit());
    }

    boolean restartsAt(int step) {
        return steps.restarts().get(step) || (step == 0 && start == null);
    }

    /** The time that leads up to a step, in the model's unit. */
    double before(int step) {
        double[] times = steps.times();
        double previous = step > 0 ? times[step - 1] : start == null ? times[0] : start.time();
        return (times[step] - previous) / seconds();
    }

    /** The usual time between steps, in the model's unit. */
    double interval() {
        return steps.size() < 2 ? 1 : steps.interval() / seconds();
    }

    double duration() {
        return interval() + steps.duration() / seconds();
    }
}
