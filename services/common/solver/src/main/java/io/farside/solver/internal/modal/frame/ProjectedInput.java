package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.gaps.Coverage;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.numeric.Dense;
import java.util.BitSet;
import java.util.Optional;

/**
 * All that a fit needs of one input, in units of the scene's scale.
 *
 * @param quality without its noise, which is yet to be found
 * @param plane what was taken out of the samples
 * @param absent never changed
 * @param energy their weighted sum of squares; if they cover the body, less that of the coefficients
 */
public record ProjectedInput(
        String name,
        FittedInput.Quality quality,
        NoisePrior prior,
        double[] plane,
        BitSet absent,
        Content content,
        double energy) {
    /** The input's numbers, in the form that its fit works from. */
    public sealed interface Content {
        double[] values();
    }

    /** Few, scattered or weighted samples, with 0 for absent ones. */
    public record AtSamples(double[] values) implements Content {}

    /** The samples' weighted sums with each mode, which are the coefficients if they cover the body. */
    public record OnModes(double[] values) implements Content {}

    public Coverage coverage(Scene scene) {
        return new Coverage(scene.spectrum(), scene.samples(), absent, quality.weights());
    }

    /** Only for an input that has its samples. */
    public ProjectedInput with(Weights weights, Scene scene) {
        double[] values = content.values();
        double[] weighted = new Coverage(scene.spectrum(), scene.samples(), absent, weights).weighted(values);
        return new ProjectedInput(
                name, quality.with(weights), prior, plane, absent, content, Dense.dot(values, weighted));
    }

    public ProjectedInput with(NoisePrior other) {
        return new ProjectedInput(name, quality, other, plane, absent, content, energy);
    }

    public FittedInput channel(
            double[] coefficients, PowerSpectra spectra, double rest, double noise, Optional<double[]> scattered) {
        FittedInput.Quality found = quality.measured(noise, prior.floor());
        return new FittedInput(name, coefficients, plane, spectra, rest, found, absent, scattered);
    }
}
