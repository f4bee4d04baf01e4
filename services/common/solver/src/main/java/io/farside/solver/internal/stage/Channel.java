package io.farside.solver.internal.stage;

import io.farside.solver.internal.fit.Spectra;

/**
 * One input of a frame, as coefficients of the lowest modes.
 *
 * @param plane what was taken out of the samples before they were projected
 * @param spectra its noise; and the signal of the hidden field for the primary input, or its own for the auxiliary one
 * @param restEnergy the sum of squares that the coefficients leave out
 */
public record Channel(
        String name, double[] coefficients, double[] plane, Spectra spectra, double restEnergy, Quality quality) {

    /**
     * What was found of the input's samples.
     *
     * @param noise the standard deviation of one sample's noise
     * @param floor the variance that rounding alone leaves in every mode
     * @param quantum the step between the values that the sensor can report, or 0
     * @param dropped how many samples were left out as stuck or spiked
     */
    public record Quality(double noise, double floor, double quantum, int missing, int dropped) {}
}
