package io.farside.solver.internal.sideways;

import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.BackAlone;
import io.farside.solver.internal.sideways.kalman.Misfit;
import io.farside.solver.internal.sideways.kalman.OtherRig;
import io.farside.solver.internal.sideways.kalman.Replay;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * What each source of error does to one segment's estimate.
 *
 * @param misfit the size of the model's own error in the sensors, or 0
 * @param echoes what each error has left in the state at the checkpoint: two for each constant, and one for each sensor
 */
record ErrorSources(List<Source> sources, double misfit, double[][] echoes) {
    /** In deviations. Constants that fit the data lie on a curve, which a longer straight step would leave. */
    private static final double REFINED_REACH = 0.2;

    enum Role {
        /** The smoother's own variances hold it. */
        WITHIN,
        ADDED,
        /** It would be added, if typical doubts were asked for. */
        TYPICAL
    }

    /** Its variances are those of the temperature and the flux, at each step. {@code share} words it. */
    record Source(DoubleFunction<Budget.Share> share, Role role, double[][] variances) {}

    /**
     * Replays the smoother for each.
     *
     * @param before the last segment's echoes, or none
     * @param offset one spread of a sensor's, in the unit of the steps' values
     * @param alone whether to find out what typical doubts would do, too
     */
    static ErrorSources of(Replay replay, Belief belief, double[][] before, double offset, boolean alone) {
        Rig rig = replay.segment().rig();
        int steps = replay.segment().steps().size();
        List<Constant> constants = rig.constants();
        double[][] echoes = before.length > 0 ? before.clone() : new double[2 * constants.size() + rig.count()][0];
        List<Source> sources = new ArrayList<>();
        sources.add(new Source(Budget.Share::noise, Role.WITHIN, added(new double[2][steps], 1, replay.ofNoise())));
        double[] mean = belief.mean();
        double[][] directions = belief.directions();
        OtherRig others = null;
        for (int i = 0; i < constants.size(); i++) {
            Constant constant = constants.get(i);
            if (constant.isDoubtful() || (alone && constant.unstated() > 0)) {
                others = others == null ? new OtherRig(replay) : others;
                double[][] variances = new double[2][steps];
                double reach = Belief.isRefined(directions[i]) ? REFINED_REACH : Belief.REACH;
                for (int side = 0; side < 2; side++) {
                    Rig other = rig.at(Dense.plus(mean, side == 0 ? reach : -reach, directions[i]));
                    Replay.Echo echo = others.errors(other, echoes[2 * i + side]);
                    echoes[2 * i + side] = echo.carried();
                    widen(variances, echo, reach);
                }
                sources.add(new Source(
                        size -> Budget.Share.of(constant, size),
                        constant.isDoubtful() ? Role.ADDED : Role.TYPICAL,
                        variances));
            }
        }
        if (rig.offset().isDoubtful() || (alone && offset > 0)) {
            double[][] variances = new double[2][steps];
            for (int sensor = 0; sensor < rig.count(); sensor++) {
                Replay.Echo echo = replay.ofOffset(sensor, echoes[2 * constants.size() + sensor]);
                echoes[2 * constants.size() + sensor] = echo.carried();
                added(variances, offset * offset, echo);
            }
            sources.add(new Source(
                    size -> Budget.Share.of(rig.offset(), size),
                    rig.offset().isDoubtful() ? Role.WITHIN : Role.TYPICAL,
                    variances));
        }
        BackAlone.variances(replay)
                .ifPresent(variances -> sources.add(new Source(Budget.Share::lostSensor, Role.ADDED, variances)));
        Misfit misfit = Misfit.of(replay);
        if (misfit.size() > 0) {
            sources.add(new Source(Budget.Share::modelError, Role.ADDED, misfit.variances()));
        }
        return new ErrorSources(sources, misfit.size(), echoes);
    }

    /** By the worse side, since far behind a sensor one side's error can be several times the other's. */
    private static void widen(double[][] variances, Replay.Echo echo, double reach) {
        for (int which = 0; which < variances.length; which++) {
            double[] row = variances[which];
            double[] errors = echo.means()[which];
            Arrays.setAll(row, step -> Math.max(row[step], Math.pow(errors[step] / reach, 2)));
        }
    }

    private static double[][] added(double[][] variances, double weight, Replay.Echo echo) {
        for (int which = 0; which < variances.length; which++) {
            Dense.addProduct(
                    variances[which],
                    variances[which].length,
                    Dense.scaled(echo.means()[which], weight),
                    echo.means()[which]);
        }
        return variances;
    }
}
