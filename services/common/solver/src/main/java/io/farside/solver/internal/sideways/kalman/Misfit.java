package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.Arrays;

/**
 * The model's own error, where spare sensors show it. It is the slow part of their errors: the first sensor is held to
 * its jitter, since the surface is known from that one or not at all.
 *
 * @param size its root mean square in the sensor that has most, or 0 if noise could have made it
 * @param variances what it adds to those of the temperature and the flux
 */
public record Misfit(double size, double[][] variances) {
    private static final double JITTERS = 0.5; // Empirical: a smaller misfit changes no result
    private static final double CHANCE = 60; // Empirical: in squared deviations of the noise, summed over the segment
    static final double EXACT = 1e-3; // Of the swing. The modes are no more exact than this
    private static final double OTHER_DIFFUSIVITY = 1.1; // A change to scale from

    /** Empirical: fitting hides most of a wrong model, so the error is that of this many times the misfit that is left. */
    private static final double UNSEEN = 3;

    private static final double MOST_CHANGES = 6; // So many of those changes are as wrong as a diffusivity can be

    static double sizeOf(Replay replay) {
        Segment segment = replay.segment();
        SmootherOutput output = replay.output();
        if (!segment.rig().redundant()
                || output.prior.correlation() == 0
                || !segment.isSlow(output.prior.correlation())) {
            return 0;
        }
        double size = 0;
        for (int sensor = 1; sensor < segment.rig().count(); sensor++) {
            double[] misfit = output.means[SmootherOutput.MISFIT + sensor];
            double noise = output.prior.variances()[Prior.white(sensor)]
                    / segment.steps().usualCount(sensor);
            double squares = Dense.dot(misfit, misfit);
            // A coarse sensor can be half a step off for as long as it is still.
            double rounding = misfit.length * Math.pow(segment.quanta()[sensor] / 2, 2);
            if (squares > Math.max(rounding, noise * Math.max(CHANCE, JITTERS * JITTERS * misfit.length))) {
                size = Math.max(size, Math.sqrt(squares / misfit.length));
            }
        }
        return size > EXACT * segment.steps().swing() ? size : 0;
    }

    /**
     * What is wrong between the sensors is taken to be as wrong between the first and the surface. So the band gets the
     * effect of the diffusivity that would misfit as much, and the misfit itself.
     */
    public static Misfit of(Replay replay) {
        double size = sizeOf(replay);
        Segment segment = replay.segment();
        int steps = segment.steps().size();
        double[][] variances = new double[2][steps];
        if (size > 0) {
            Rig rig = segment.rig();
            double[][] found = replay.output().means;
            double[][] caused = new OtherRig(replay)
                    .errors(rig.withDiffusivity(OTHER_DIFFUSIVITY * rig.diffusivity()), new double[0], found.length)
                    .means();
            double[] left = squares(found);
            double changes = Math.min(MOST_CHANGES, UNSEEN * Math.sqrt(Dense.sum(left) / Dense.sum(squares(caused))));
            // A misfit passes through zero where the error does not.
            double[] nearby = segment.meansNearby(left, rig.diffusionTime(rig.count() - 1));
            double[] lengths = {1, rig.deepest() / segment.model().unit()};
            for (int which = 0; which < variances.length; which++) {
                double[] effect = caused[which];
                double length = lengths[which];
                Arrays.setAll(
                        variances[which],
                        step -> Math.pow(changes * effect[step], 2) + nearby[step] / (length * length));
            }
        }
        return new Misfit(size, variances);
    }

    /** At each step, summed over the sensors. */
    private static double[] squares(double[][] means) {
        double[] squares = new double[means[0].length];
        Arrays.stream(means)
                .skip(SmootherOutput.MISFIT + 1)
                .forEach(row -> Dense.addProduct(squares, row.length, row, row));
        return squares;
    }
}
