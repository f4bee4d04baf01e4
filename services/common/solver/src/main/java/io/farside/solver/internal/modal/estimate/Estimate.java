package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Reading;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.sharpen.Sharpening;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A result and its uncertainty, as coefficients. Its methods give values at the scene's target, in the user's units.
 *
 * @param maxWavenumber up to which the longest array reaches
 */
public record Estimate(
        double maxWavenumber, double[] coefficients, double[] plane, Bounds bounds, List<ErrorTerm> errors) {
    /** Writes over an array of the target's size. */
    double[] values(Scene scene, double[] values) {
        return bounds.clip(scene.values(scene.spectrum().modes(maxWavenumber), coefficients, plane, values));
    }

    double[] values(Scene scene) {
        return values(scene, new double[scene.target().size()]);
    }

    /** The root of the expected squared error at each position. */
    double[] deviations(Scene scene) {
        double[] variance = places(scene).variance(errors);
        Arrays.setAll(variance, i -> scene.scale() * Math.sqrt(variance[i]));
        return variance;
    }

    /** The same for a weighted sum of the values. */
    double deviationOfSum(Scene scene, double[] weights) {
        ErrorTerm.Places places = places(scene);
        double[] projected = places.basis().project(weights);
        return scene.scale()
                * Math.sqrt(errors.stream()
                        .mapToDouble(term -> term.varianceOfSum(weights, projected, places))
                        .sum());
    }

    /** The extreme of the field, from the estimate's own at {@code peak}. The sign is 1 for a maximum and -1 for a minimum. */
    Reading atTip(Scene scene, double[] values, int peak, double sign, Reading own) {
        for (ErrorTerm term : errors) {
            if (term instanceof UnevenDetail uneven) {
                UnevenDetail.Tip tip = uneven.tip(peak, Dense.scaled(values, 1 / scene.scale()), places(scene));
                double variance = Math.pow(own.standardDeviation() / scene.scale(), 2) + tip.variance();
                return new Reading(
                        bounds.clip(new double[] {own.value() + sign * scene.inUnits(tip.lift())})[0],
                        scene.inUnits(Math.sqrt(Math.max(variance, 0))));
            }
        }
        return own;
    }

    /** The {@link Sight} at each position, by the input that has lost most there. */
    double[] sight(Scene scene) {
        double[] least = new double[scene.target().size()];
        Arrays.fill(least, 1);
        for (ErrorTerm term : errors) {
            if (term instanceof HiddenSpot spot) {
                double[] shares = spot.sight(scene).shares();
                Arrays.setAll(least, i -> Math.min(least[i], shares[i]));
            } else if (term instanceof CameraDoubt camera) {
                camera.blind(least, scene);
            }
        }
        return least;
    }

    private ErrorTerm.Places places(Scene scene) {
        return new ErrorTerm.Places(scene, Basis.of(scene.spectrum().modes(maxWavenumber), scene.target()));
    }

    /** This, the uniform estimate, under another prior. */
    Estimate with(Sharpening.Gain gain) {
        double[] corrected = Arrays.copyOf(gain.correction(), Math.max(gain.correction().length, coefficients.length));
        Dense.addScaled(corrected, 1, coefficients);
        return new Estimate(Math.max(maxWavenumber, gain.maxWavenumber()), corrected, plane, bounds, errors)
                .with(List.of(new UnevenDetail(gain.band(), errors)));
    }

    public Estimate with(List<? extends ErrorTerm> more) {
        return new Estimate(
                maxWavenumber,
                coefficients,
                plane,
                bounds,
                Stream.<ErrorTerm>concat(errors.stream(), more.stream()).toList());
    }
}
