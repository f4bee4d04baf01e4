package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.series.Steps;

/**
 * One sensor cannot see the heat that lies behind it when a log begins, so the likelihood has little to say about how
 * much there may be, and tends to say none. That is right only for a body at rest.
 */
public final class UnseenStart {
    private static final double CONVINCING = 3; // The log likelihood by which a start at rest must fail
    private static final double SHARE =
            0.25; // Empirical: a running body's profile, over what the sensor goes on to show
    private static final double REACH = 3; // Empirical: heat within this many depths soon reaches the sensor
    private static final int FEWEST_STEPS = 30; // Empirical: enough to show a swing

    private UnseenStart() {}

    /** The output's prior, with room for that heat if the body was not at rest. */
    public static Prior allowedFor(Segment segment, SmootherOutput output) {
        Rig rig = segment.rig();
        Steps steps = segment.steps();
        int start = segment.restartsAt(0) ? 0 : steps.restarts().nextSetBit(0);
        if (rig.count() > 1 || start < 0) {
            return output.prior;
        }
        double reach = Math.max(REACH * rig.deepest(), rig.thickness().orElse(0.0));
        double settled = steps.times()[start] + rig.timeAcross(reach);
        int end = start;
        while (end < steps.size() && (steps.times()[end] < settled || end < start + FEWEST_STEPS)) {
            end++;
        }
        double[] variances = output.prior.variances().clone();
        variances[Prior.START_PROFILE] = 0;
        variances[Prior.START_FLUX] = 0;
        SmootherOutput atRest = Smoother.score(segment, output.prior.withVariances(variances), output.weights);
        if (atRest.likelihood > output.likelihood - CONVINCING) {
            return output.prior;
        }
        double swing = steps.slice(start, end).swing();
        variances[Prior.START_PROFILE] =
                Math.max(output.prior.variances()[Prior.START_PROFILE], Math.pow(SHARE * swing, 2));
        // Else that heat could be spent on making the first flux zero.
        variances[Prior.START_FLUX] = Math.max(output.prior.variances()[Prior.START_FLUX], swing * swing);
        return output.prior.withVariances(variances);
    }
}
