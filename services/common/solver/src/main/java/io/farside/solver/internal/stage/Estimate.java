package io.farside.solver.internal.stage;

import io.farside.solver.Field;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.window.Inflation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A result and its uncertainty, as coefficients.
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

    public Field field(Scene scene) {
        return scene.field(bounds.clip(scene.values(scene.box().modes(band), coefficients, plane)));
    }

    /** The root of the expected squared error at each position. */
    public Field standardDeviation(Scene scene) {
        Modes modes = scene.box().modes(band);
        Basis basis = Basis.of(modes, scene.target());
        double[] variance = basis.variance(variances);
        double tail = tailVariance / scene.box().cells();
        double negligible = 1e-13 * Arrays.stream(variances).sum() / scene.box().cells();
        // Where every mode vanishes, the sample lies on a fixed edge and is known exactly.
        Arrays.setAll(variance, i -> variance[i] < negligible ? 0 : variance[i] + tail);
        double[] inflated = inflation == null ? variance : Dense.product(variance, inflation.at(scene.target()));
        double[] offset = departure.length == 0 ? new double[variance.length] : basis.evaluate(departure);
        Arrays.setAll(variance, i -> Math.sqrt(inflated[i] + offset[i] * offset[i]));
        return scene.field(Dense.scaled(variance, scene.scale()));
    }
}
