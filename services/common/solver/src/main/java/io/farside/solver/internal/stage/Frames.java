package io.farside.solver.internal.stage;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a frame mode by mode, taking an absent auxiliary input as zero. */
final class Frames {
    private Frames() {}

    static ModePosterior posterior(SmoothedFrame frame, Modes modes, int mode) {
        return ModePosterior.of(
                frame.scene().problem(), primary(frame).spectra(), auxiliarySpectra(frame), modes, mode);
    }

    static Channel primary(SmoothedFrame frame) {
        return frame.channels().get(0);
    }

    static @Nullable Spectra auxiliarySpectra(SmoothedFrame frame) {
        return frame.channels().size() > 1 ? frame.channels().get(1).spectra() : null;
    }

    static double auxiliary(SmoothedFrame frame, int mode) {
        return frame.channels().size() > 1 ? frame.channels().get(1).coefficients()[mode] : 0;
    }

    /** The part of the primary input that the hidden field has to explain. */
    static double data(SmoothedFrame frame, Modes modes, int mode) {
        return primary(frame).coefficients()[mode]
                - frame.scene().response(modes, mode).coupling() * auxiliary(frame, mode);
    }

    /** The sought field's plane. */
    static double[] plane(SmoothedFrame frame) {
        double[] primary = primary(frame).plane();
        double[] auxiliary =
                frame.channels().size() > 1 ? frame.channels().get(1).plane() : new double[primary.length];
        double[] plane = new double[primary.length];
        Arrays.setAll(plane, i -> frame.scene().problem().at(0).limit(primary[i], auxiliary[i]));
        return plane;
    }
}
