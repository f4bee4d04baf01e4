package io.farside.solver.internal.stage;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.fit.Spectra;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a frame's inputs, taking an absent auxiliary one as zero. */
final class Frames {
    private Frames() {}

    static Channel primary(SmoothedFrame frame) {
        return frame.channels().get(0);
    }

    static @Nullable Spectra auxiliarySpectra(SmoothedFrame frame) {
        return frame.channels().size() > 1 ? frame.channels().get(1).spectra() : null;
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
