package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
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
        TemperatureScaling scaling,
        double span,
        double[] quanta,
        double calibration) {
    private static final double TOO_QUICK = 15; // Empirical: so much quicker than the diffusion time, it is noise

    /** The model's unit of time. */
    double seconds() {
        return rig.timeAcross(model.unit());
    }

    /** From the sides, in that unit. */
    double loss() {
        return rig.loss() * seconds();
    }

    /** In the unit of the steps' values. */
    double ambient() {
        return rig.loss() > 0 ? scaling.inward(rig.surroundings().ambient()) : 0;
    }

    /** The same readings and modes in a rig with other constants. */
    public Segment under(Rig other) {
        return new Segment(other, model.moved(rig, other), steps, start, scaling, span, quanta, calibration);
    }

    Segment with(Steps others) {
        return new Segment(rig, model, others, start, scaling, span, quanta, calibration);
    }

    /** Whether an error with this correlation time, in the model's unit, is slow enough to have come through the body. */
    boolean isSlow(double correlation) {
        return correlation * seconds() >= rig.diffusionTime() / TOO_QUICK;
    }

    /** With a measured back, the steps at which nothing tells the surface's heat from the back's: one row for each. */
    BitSet[] unwatched() {
        BitSet front = new BitSet();
        BitSet back = new BitSet();
        if (rig.sources() > 1) {
            back.or(steps.silent(rig.count() - 1, rig.diffusionTime()));
            front.set(0, steps.size());
            IntStream.range(0, rig.count() - 1).forEach(sensor -> front.and(steps.silent(sensor, rig.diffusionTime())));
        }
        return new BitSet[] {front, back};
    }

    /** For each step, the mean of the values within about so many seconds. */
    double[] meansNearby(double[] values, double reach) {
        double[] kept = new double[values.length];
        Arrays.setAll(
                kept, step -> Math.exp(-before(Math.min(Math.max(step, 1), kept.length - 1)) * seconds() / reach));
        double[] ones = new double[values.length];
        Arrays.fill(ones, 1);
        double[] sums = Bursts.nearby(values, kept);
        double[] weights = Bursts.nearby(ones, kept);
        Arrays.setAll(sums, step -> sums[step] / weights[step]);
        return sums;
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
