package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.gaps.Coverage;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * One input of a frame, as coefficients of the lowest modes.
 *
 * @param plane what was taken out of the samples before they were projected
 * @param spectra its noise; and the signal of the hidden field for the primary input, or its own for the auxiliary one
 * @param restEnergy the sum of squares that the coefficients leave out
 * @param absent the samples that were missing or dropped; never changed
 * @param scattered for scattered or weighted samples, which coefficients do not determine, their values less the plane,
 *     with the absent ones filled in; otherwise empty
 */
public record FittedInput(
        String name,
        double[] coefficients,
        double[] plane,
        PowerSpectra spectra,
        double restEnergy,
        Quality quality,
        BitSet absent,
        Optional<double[]> scattered) {

    /** The name of an auxiliary input that was computed from the primary one. */
    public static final String DERIVED = "";

    /**
     * What was found of the input's samples.
     *
     * @param noise the standard deviation of the noise in a sample of weight 1
     * @param stated the same as the input {@code sd} gives it, or 0
     * @param roughness the same as the differences between most neighbours show it, or 0 if they were not looked at
     * @param floor the variance that rounding alone leaves in every mode
     * @param quantum the step between the values that the sensor can report, or 0
     * @param dropped how many samples were left out as stuck or spiked
     */
    public record Quality(
            double noise,
            double stated,
            double roughness,
            double floor,
            double quantum,
            int missing,
            int dropped,
            Weights weights,
            Flaws flaws) {
        public int absent() {
            return missing + dropped;
        }

        Quality measured(double measuredNoise, double usedFloor) {
            return new Quality(measuredNoise, stated, roughness, usedFloor, quantum, missing, dropped, weights, flaws);
        }

        Quality with(Weights other) {
            return new Quality(noise, stated, roughness, floor, quantum, missing, dropped, other, flaws);
        }

        /** Whether every sample is there, and counts as much as any other. */
        public boolean isFull() {
            return absent() == 0 && weights.isEven();
        }

        public boolean isNoiseless() {
            return noise * noise < 4 * floor;
        }
    }

    public boolean isMeasured() {
        return !name.equals(DERIVED);
    }

    /** The absent samples, but for the saturated ones, which still say something. */
    public BitSet lost() {
        BitSet lost = (BitSet) absent.clone();
        lost.andNot(quality.flaws().clipped());
        return lost;
    }

    /** Where it was observed, and with what weight. */
    public Coverage coverage(Scene scene) {
        return new Coverage(scene.spectrum(), scene.samples(), absent, quality.weights());
    }

    public FittedInput with(PowerSpectra other) {
        return new FittedInput(name, coefficients, plane, other, restEnergy, quality, absent, scattered);
    }

    public FittedInput narrowed(int modes, double droppedEnergy) {
        double[] kept = Arrays.copyOf(coefficients, modes);
        return new FittedInput(name, kept, plane, spectra, restEnergy + droppedEnergy, quality, absent, scattered);
    }
}
