package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import java.util.BitSet;

/**
 * All that a fit needs of one input, in units of the scene's scale.
 *
 * @param quality without its noise, which is yet to be found
 * @param plane what was taken out of the samples
 * @param absent never changed
 * @param samples where they do not cover the body and are few or scattered, the samples, with 0 for absent ones
 * @param projected otherwise their weighted sums with each mode, which are the coefficients if they do cover it
 * @param energy their weighted sum of squares; if they cover the body, less that of the coefficients
 */
public record ProjectedInput(
        String name,
        FittedInput.Quality quality,
        NoisePrior prior,
        double[] plane,
        BitSet absent,
        double[] samples,
        double[] projected,
        double energy) {
    public ProjectedInput with(NoisePrior other) {
        return new ProjectedInput(name, quality, other, plane, absent, samples, projected, energy);
    }

    public FittedInput channel(
            double[] coefficients, PowerSpectra spectra, double restEnergy, double noise, double[] scattered) {
        return new FittedInput(
                name,
                coefficients,
                plane,
                spectra,
                restEnergy,
                quality.measured(noise, prior.floor()),
                absent,
                scattered);
    }
}
