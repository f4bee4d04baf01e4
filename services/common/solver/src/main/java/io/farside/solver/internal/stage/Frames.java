package io.farside.solver.internal.stage;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;

/** Reads a frame mode by mode, taking an absent auxiliary input as zero. */
final class Frames {
    private Frames() {}

    static ModePosterior posterior(SmoothedFrame frame, Modes modes, int mode) {
        Channel auxiliary = frame.auxiliary();
        return ModePosterior.of(
                frame.scene().problem(),
                frame.primary().spectra(),
                auxiliary == null ? null : auxiliary.spectra(),
                modes,
                mode);
    }

    static double auxiliary(SmoothedFrame frame, int mode) {
        Channel auxiliary = frame.auxiliary();
        return auxiliary == null ? 0 : auxiliary.coefficients()[mode];
    }

    /** The part of the primary input that the hidden field has to explain. */
    static double data(SmoothedFrame frame, Modes modes, int mode) {
        return frame.primary().coefficients()[mode]
                - frame.scene().problem().coupling(modes.wavenumber(mode)) * auxiliary(frame, mode);
    }

    /** The sought field's plane. */
    static double[] plane(SmoothedFrame frame) {
        Channel auxiliary = frame.auxiliary();
        double[] primary = frame.primary().plane();
        double[] plane = new double[primary.length];
        Arrays.setAll(
                plane, i -> frame.scene().problem().limit(0, primary[i], auxiliary == null ? 0 : auxiliary.plane()[i]));
        return plane;
    }
}
