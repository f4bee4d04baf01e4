package io.farside.solver.internal.modal.frame;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a frame's inputs, taking an absent auxiliary one as zero. */
public final class Frames {
    private Frames() {}

    public static FittedInput primary(SmoothedFrame frame) {
        return frame.channels().get(0);
    }

    static @Nullable PowerSpectra auxiliarySpectra(SmoothedFrame frame) {
        return frame.channels().size() > 1 ? frame.channels().get(1).spectra() : null;
    }

    /** The sought field's plane. */
    public static double[] plane(SmoothedFrame frame) {
        double[] primary = primary(frame).plane();
        double[] auxiliary =
                frame.channels().size() > 1 ? frame.channels().get(1).plane() : new double[primary.length];
        double[] plane = new double[primary.length];
        Arrays.setAll(plane, i -> frame.scene().problem().at(0).limit(primary[i], auxiliary[i]));
        return plane;
    }
}
