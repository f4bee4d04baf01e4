package io.farside.solver.internal.stage;

import io.farside.solver.Field;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;

/**
 * A result and its uncertainty, as coefficients.
 *
 * @param band the wavenumber up to which the longest array reaches
 * @param departure the result less the posterior mean; empty for the soft cut-off, which is that mean
 * @param tailVariance the summed variance of the modes beyond {@code variances}
 */
public record Estimate(
        double band,
        double[] coefficients,
        double[] plane,
        double[] departure,
        double[] variances,
        double tailVariance) {

    public Field field(Scene scene) {
        return scene.field(scene.values(scene.box().modes(band), coefficients, plane));
    }

    /** The root of the expected squared error at each position. */
    public Field standardDeviation(Scene scene) {
        Modes modes = scene.box().modes(band);
        Basis basis = Basis.of(modes, scene.target());
        double[] variance = basis.variance(variances);
        double tail = tailVariance / scene.box().cells();
        double negligible = 1e-13 * Arrays.stream(variances).sum() / scene.box().cells();
        // Where every mode vanishes, the sample lies on a fixed edge and is known exactly.
        Arrays.setAll(variance, i -> variance[i] > negligible ? variance[i] + tail : 0);
        double[] offset = departure.length == 0 ? new double[variance.length] : basis.evaluate(departure);
        Arrays.setAll(variance, i -> Math.hypot(Math.sqrt(variance[i]), offset[i]));
        return scene.field(Dense.scaled(variance, scene.scale()));
    }
}
