package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Dense;
import java.util.BitSet;
import java.util.Optional;

/**
 * Where only the sensor at a measured back is read, its changes are put down to the surface. But nothing shows what lies
 * behind it, or how much of its heat came from there, so the step from it to the surface is a guess.
 */
public final class BackAlone {
    private static final double GUESSED = 0.35; // Empirical: that step's deviation, over its size
    private static final double REACH = 0.25; // Empirical: in its diffusion time, over which that size is taken

    private BackAlone() {}

    /** What that adds to the variances of the temperature and the flux, if there are such steps. */
    public static Optional<double[][]> variances(Replay replay) {
        Segment segment = replay.segment();
        BitSet alone = segment.unwatched()[0];
        if (alone.isEmpty()) {
            return Optional.empty();
        }
        double[][] found = replay.output().means;
        int last = segment.rig().count() - 1;
        double[][] guessed = {
            Dense.plus(found[SmootherOutput.TEMPERATURE], -1, new OtherRig(replay).atSensor(last)),
            found[SmootherOutput.FLUX]
        };
        double[][] variances = new double[guessed.length][segment.steps().size()];
        for (int which = 0; which < guessed.length; which++) {
            double[] sizes = segment.meansNearby(
                    Dense.product(guessed[which], guessed[which]),
                    REACH * segment.rig().diffusionTime(last));
            double[] row = variances[which];
            alone.stream().forEach(step -> row[step] = GUESSED * GUESSED * sizes[step]);
        }
        return Optional.of(variances);
    }
}
