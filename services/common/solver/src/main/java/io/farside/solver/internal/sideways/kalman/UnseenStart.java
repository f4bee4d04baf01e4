package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.series.Steps;

/**
 * One sensor cannot see the heat that lies behind it when a log begins, so the likelihood has little to say about how
 * much there may be, and tends to say none. That is right only for a body at rest.
 */
public final class UnseenStart {
    /** The log likelihood by which a start at rest must fail before it is given up. */
    private static final double CONVINCING = 3;

    /** The size of a running body's profile, as a share of what the sensor goes on to show. */
    private static final double SHARE = 0.25;

    private UnseenStart() {}

    /** The pass's prior, with room for that heat if the body was not at rest. */
    public static Prior allowedFor(Segment stretch, SmootherOutput pass) {
        Steps steps = stretch.steps();
        int start = stretch.restartsAt(0) ? 0 : steps.restarts().nextSetBit(0);
        if (stretch.rig().count() > 1 || start < 0) {
            return pass.prior;
        }
        double reach = Math.max(
                3 * stretch.rig().deepest(),
                stretch.rig().back() instanceof Rig.Insulated insulated ? insulated.thickness() : 0);
        double settled = steps.times()[start] + reach * reach / stretch.rig().diffusivity();
        int end = start;
        while (end < steps.size() && (steps.times()[end] < settled || end < start + 30)) {
            end++;
        }
        double[] variances = pass.prior.variances().clone();
        variances[Prior.START_PROFILE] = 0;
        variances[Prior.START_FLUX] = 0;
        if (Smoother.score(stretch, pass.prior.withVariances(variances), pass.weights).likelihood
                > pass.likelihood - CONVINCING) {
            return pass.prior;
        }
        double swing = steps.slice(start, end).swing();
        variances[Prior.START_PROFILE] =
                Math.max(pass.prior.variances()[Prior.START_PROFILE], Math.pow(SHARE * swing, 2));
        // Else that heat could be spent on making the first flux zero.
        variances[Prior.START_FLUX] = Math.max(pass.prior.variances()[Prior.START_FLUX], swing * swing);
        return pass.prior.withVariances(variances);
    }
}
