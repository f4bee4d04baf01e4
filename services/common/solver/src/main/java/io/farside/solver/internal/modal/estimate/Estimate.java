package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A result and its uncertainty, as coefficients. Its methods give values at the scene's target, in the user's units.
 *
 * @param band the wavenumber up to which the longest array reaches
 * @param departure the result less the posterior mean; empty for the soft cut-off, which is that mean
 * @param tailVariance the summed variance of the modes beyond {@code variances}
 * @param inflation null where the samples cover the whole box
 */
public record Estimate(
        double band,
        double[] coefficients,
        double[] plane,
        Bounds bounds,
        double[] departure,
        double[] variances,
        double tailVariance,
        @Nullable Inflation inflation) {

    /** A smaller inflation is within the scatter of the draws that measured it. */
    private static final double LEAST_INFLATION = 1.25;

    public double[] values(Scene scene) {
        return values(scene, new double[0]);
    }

    /** Writes over {@code spare} if it has the target's size. */
    public double[] values(Scene scene, double[] spare) {
        int size = scene.target().size();
        return bounds.clip(scene.values(
                scene.spectrum().modes(band), coefficients, plane, spare.length == size ? spare : new double[size]));
    }

    private Basis basis(Scene scene) {
        return Basis.of(scene.spectrum().modes(band), scene.target());
    }

    private double[] fullySampledVariance(Scene scene) {
        double[] variance = basis(scene).variance(variances);
        double tail = tailVariance / scene.spectrum().cells();
        double negligible =
                1e-13 * Arrays.stream(variances).sum() / scene.spectrum().cells();
        // Where every mode vanishes, the sample lies on a fixed edge and is known exactly.
        Arrays.setAll(variance, i -> variance[i] < negligible ? 0 : variance[i] + tail);
        return variance;
    }

    /** The root of the expected squared error at each position. */
    public double[] deviations(Scene scene) {
        double[] variance = fullySampledVariance(scene);
        double[] inflated = inflation == null ? variance : Dense.product(variance, inflation.at(scene.target()));
        double[] offset = departure.length == 0
                ? new double[variance.length]
                : basis(scene).evaluate(departure);
        Arrays.setAll(variance, i -> scene.scale() * Math.sqrt(inflated[i] + offset[i] * offset[i]));
        return variance;
    }

    /**
     * The same for a weighted sum of the values. The modes' errors are independent, so ringing cancels in it. What open
     * edges and holes add is taken not to cancel at all, which errs on the safe side.
     */
    double deviationOfSum(Scene scene, double[] weights) {
        double[] projected = basis(scene).project(weights);
        double[] squares = Dense.product(projected, projected);
        double beyond = Math.max(
                Dense.dot(weights, weights)
                        - Arrays.stream(squares, 0, variances.length).sum(),
                0);
        double variance = Dense.dot(variances, squares)
                + Math.min(tailVariance / scene.spectrum().cells(), beyond * variances[variances.length - 1])
                + Math.pow(Dense.dot(departure, projected), 2);
        if (inflation != null) {
            double[] ratios = inflation.at(scene.target());
            double[] excess = fullySampledVariance(scene);
            Arrays.setAll(excess, i -> ratios[i] > LEAST_INFLATION ? Math.sqrt(excess[i] * (ratios[i] - 1)) : 0);
            variance += Math.pow(Dense.dot(weights, excess), 2);
        }
        return scene.scale() * Math.sqrt(variance);
    }
}
