package io.farside.solver;

import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Inflation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frame between {@link Solver#smooth} and {@link Solver#iterate}. Pass it on whole: its components are internal.
 *
 * @param limit the wavenumber up to which the coefficients reach
 * @param channels the primary input, then any auxiliary one
 * @param guess the coefficients of φ₀, or empty for zero
 * @param inflation null where the samples cover the whole box
 */
public record SmoothedFrame(
        Scene scene,
        double limit,
        List<FittedInput> channels,
        double[] guess,
        @Nullable Inflation inflation,
        List<Warning> warnings) {
    public SmoothedFrame {
        channels = List.copyOf(channels);
        warnings = List.copyOf(warnings);
    }
}
