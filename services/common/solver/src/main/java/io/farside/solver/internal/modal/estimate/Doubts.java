package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Constant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the doubts of the constants do to a frame's result.
 *
 * @param uncertainty the root mean square of those shifts, in the result's units
 */
record Doubts(List<ErrorTerm.Shift> shifts, double uncertainty, Budget budget) {
    /** An effect whose two sides mirror each other to this share of its square is kept as one field. */
    private static final double LINEAR = 0.05;

    /**
     * Solves the frame again on both sides of each doubt.
     *
     * @param own the result's uncertainty without any doubt
     * @param errorRatio by which an adaptive prior has changed that
     * @param alone whether to find out what typical doubts would do, too
     */
    static Doubts of(Setup stated, Evidence evidence, double own, double errorRatio, boolean alone) {
        List<Constant> constants = stated.constants();
        Belief belief = evidence.snapshots().belief().orElseGet(() -> Belief.stated(constants.size()));
        Scene scene = evidence.data().scene();
        double[] mean = belief.mean();
        double[][] directions = belief.directions();
        List<ErrorTerm.Shift> shifts = new ArrayList<>();
        List<Budget.Share> shares = new ArrayList<>(ofData(evidence.posterior(), scene, own, errorRatio));
        double doubt = 0;
        double typical = 0;
        Sensitivity sensitivity = null;
        for (int i = 0; i < mean.length; i++) {
            Constant constant = constants.get(i);
            if (constant.isDoubtful() || (alone && constant.unstated() > 0)) {
                if (sensitivity == null) {
                    sensitivity = new Sensitivity(
                            stated, evidence.data(), evidence.posterior().modes());
                }
                List<Sensitivity.Change> changes = changes(sensitivity, mean, directions[i]);
                double size = scene.inUnits(Math.sqrt(
                        changes.stream().mapToDouble(sensitivity::meanSquare).sum()));
                typical = Math.hypot(typical, size);
                if (constant.isDoubtful()) {
                    doubt = Math.hypot(doubt, size);
                    shares.add(Budget.Share.of(constant, size));
                    changes.forEach(change -> shifts.add(change.asShift()));
                }
            }
        }
        List<String> exact = Budget.exactAmong(constants);
        Optional<Double> whatIf = alone && !exact.isEmpty() ? Optional.of(Math.hypot(own, typical)) : Optional.empty();
        return new Doubts(shifts, doubt, new Budget(belief.describe(constants), shares, List.of(), exact, whatIf));
    }

    /** Of a mode's variance, the share that is signal in its data is what noise causes. The rest is what was not kept. */
    private static List<Budget.Share> ofData(Posterior posterior, Scene scene, double own, double errorRatio) {
        double variance = Math.min(errorRatio * errorRatio, 1)
                * posterior.inflation()
                * Dense.dot(posterior.signalShares(), posterior.variances());
        double noise = Math.min(
                own, scene.inUnits(Math.sqrt(variance / scene.spectrum().cells())));
        double lost = own == 0 ? 0 : own * Math.sqrt(1 - Math.pow(noise / own, 2));
        return List.of(Budget.Share.noise(noise), Budget.Share.lostDetail(lost));
    }

    /** Changes whose squares add up to the mean square effect of a doubt. */
    private static List<Sensitivity.Change> changes(Sensitivity sensitivity, double[] mean, double[] direction) {
        List<Sensitivity.Change> sides = Stream.of(Belief.REACH, -Belief.REACH)
                .flatMap(reach -> sensitivity.at(Dense.plus(mean, reach, direction)).stream())
                .toList();
        double weight = 1 / Belief.REACH / Math.sqrt(sides.size());
        if (sides.size() == 2) {
            Sensitivity.Change across = sides.get(0).plus(-1, sides.get(1));
            double odd = sensitivity.roughSquare(across);
            double even = sensitivity.roughSquare(sides.get(0).plus(1, sides.get(1)));
            if (even <= LINEAR * odd) {
                return odd == 0 ? List.of() : List.of(across.times(weight * Math.sqrt((1 + even / odd) / 2)));
            }
        }
        return sides.stream().map(side -> side.times(weight)).toList();
    }
}
