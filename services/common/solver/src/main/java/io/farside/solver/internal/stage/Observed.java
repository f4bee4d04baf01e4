package io.farside.solver.internal.stage;

import io.farside.solver.internal.fit.SpectraFit.NoisePrior;
import java.util.BitSet;

/**
 * One input's samples, ready to be projected: in units of the scene's scale, less any steady field.
 *
 * @param values NaN where absent
 * @param quality without its noise, which is yet to be found
 * @param stated the noise's variance as the user gave it, or 0
 * @param pointLike whether the finest modes hold signal, so that {@code stated} was measured between neighbours instead
 */
record Observed(String name, double[] values, Channel.Quality quality, double stated, boolean pointLike) {
    BitSet absent() {
        BitSet absent = new BitSet();
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                absent.set(i);
            }
        }
        return absent;
    }

    NoisePrior prior(double floor, boolean gridded) {
        return new NoisePrior(Math.max(floor, quality.floor()), stated, gridded, !pointLike);
    }
}
