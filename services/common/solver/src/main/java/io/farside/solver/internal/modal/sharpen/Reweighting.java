package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Finds the field that fits the data under a {@link Penalty}, by rounds of new weights and conjugate gradients. It
 * starts from the uniform estimate, so whatever it leaves unfinished errs towards that.
 */
final class Reweighting {
    private static final int MOST_ROUNDS = 10;
    private static final int FEWEST_ROUNDS = 4;
    private static final int MOST_STEPS = 16;
    private static final int FEWEST_STEPS = 4;

    /** Steps times places: about half a second. A frame that is larger takes fewer steps, and gains less. */
    private static final double WORK = 6e6;

    /** A round ends once its residual's square has fallen by this much. */
    private static final double SETTLED = 1e-6;

    private Reweighting() {}

    /** The correction to the uniform estimate's coefficients. */
    static double[] solve(Likelihood data, Penalty penalty) {
        double affordable = WORK / penalty.lattice().size();
        int rounds = (int) Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, Math.sqrt(affordable)));
        int steps = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, affordable / rounds));
        UnaryOperator<double[]> precision = data.operator();
        double[] correction = new double[penalty.lattice().modes().size()];
        for (int round = 0; round < rounds; round++) {
            double[] residual = Dense.scaled(penalty.reweigh(Dense.plus(correction, 1, data.means())), -1);
            Dense.addScaled(residual, 1, Dense.product(data.prior(), data.means()));
            Dense.addScaled(residual, -1, precision.apply(correction));
            double[] inverse = Dense.plus(penalty.diagonal(), 1, data.precisions());
            Arrays.setAll(inverse, mode -> 1 / inverse[mode]);
            descend(
                    correction,
                    residual,
                    change -> Dense.plus(penalty.times(change), 1, precision.apply(change)),
                    inverse,
                    steps);
        }
        return correction;
    }

    private static void descend(
            double[] solution, double[] residual, UnaryOperator<double[]> matrix, double[] inverseDiagonal, int steps) {
        double[] direction = Dense.product(inverseDiagonal, residual);
        double first = Dense.dot(residual, direction);
        double square = first;
        for (int step = 0; step < steps && square > SETTLED * first; step++) {
            double[] image = matrix.apply(direction);
            double length = square / Dense.dot(direction, image);
            Dense.addScaled(solution, length, direction);
            Dense.addScaled(residual, -length, image);
            double[] next = Dense.product(inverseDiagonal, residual);
            double before = square;
            square = Dense.dot(residual, next);
            Dense.addScaled(next, square / before, direction);
            direction = next;
        }
    }
}
