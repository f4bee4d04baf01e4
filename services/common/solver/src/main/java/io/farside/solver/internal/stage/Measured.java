package io.farside.solver.internal.stage;

import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.fit.SpectraFit.NoisePrior;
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
public record Measured(
        String name,
        Channel.Quality quality,
        NoisePrior prior,
        double[] plane,
        BitSet absent,
        double[] samples,
        double[] projected,
        double energy) {
    Measured with(NoisePrior other) {
        return new Measured(name, quality, other, plane, absent, samples, projected, energy);
    }

    Channel channel(double[] coefficients, Spectra spectra, double restEnergy, double noise, double[] scattered) {
        return new Channel(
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
