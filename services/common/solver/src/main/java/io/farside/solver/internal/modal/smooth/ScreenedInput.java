package io.farside.solver.internal.modal.smooth;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.modal.screen.Samples;
import java.util.BitSet;

/**
 * One input's samples, ready to be projected: in units of the scene's scale, less any steady field.
 *
 * @param samples with the factor that brings them to that scale
 * @param quality without its noise, which is yet to be found
 * @param stated the noise's variance as the user gave it, or 0
 * @param pointLike whether the finest modes hold signal, so that {@code stated} was measured between neighbours instead
 */
public record ScreenedInput(
        String name, Samples samples, FittedInput.Quality quality, double stated, boolean pointLike) {
    /** How much larger the variance of rounding is in a float than in a double. */
    private static final double SINGLE_PRECISION = 1e14;

    private static final double LEAST_SHARE_OF_ROUGHNESS = 0.1;

    BitSet absent() {
        BitSet absent = new BitSet();
        double[] values = samples.values();
        for (int i = 0; samples.absent() > 0 && i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                absent.set(i);
            }
        }
        return absent;
    }

    /**
     * What is known of the noise. A shape's few modes may all hold signal, so its noise is taken from the samples.
     *
     * @param restEnergy the sum of squares beyond all the modes, where it is known
     */
    NoisePrior prior(Scene scene, double restEnergy) {
        double known = stated;
        double least = quality.floor();
        if (scene.spectrum().isMasked()) {
            least = Math.max(least, SINGLE_PRECISION * quality.floor());
        }
        if (known == 0 && !scene.spectrum().isComplete()) {
            double beyond =
                    restEnergy / (scene.spectrum().cells() - scene.spectrum().modeCount());
            double between = quality.roughness() * quality.roughness();
            known = beyond < 1.5 * between ? beyond : between;
        }
        if (known == 0
                && scene.samples() instanceof Layout.Points
                && !scene.spectrum().isMasked()
                && scene.samples().dimensions() > 1) {
            // Sparse sensors can be interpolated exactly, and the fit would then take the noise, and the band, to zero.
            known = Math.pow(LEAST_SHARE_OF_ROUGHNESS * quality.roughness(), 2);
        }
        boolean gridded =
                scene.samples() instanceof Layout.Grid || scene.spectrum().isMasked();
        return new NoisePrior(least, known, gridded, !pointLike);
    }
}
