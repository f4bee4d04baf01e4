package io.farside.solver;

import io.farside.solver.internal.stage.Channel;
import io.farside.solver.internal.stage.Scene;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frame between {@link Solver#smooth} and {@link Solver#iterate}. Pass it on whole: its components are internal.
 *
 * @param limit the wavenumber up to which the coefficients reach
 * @param guess the coefficients of φ₀, or empty for zero
 */
public record SmoothedFrame(
        Scene scene,
        double limit,
        Channel primary,
        @Nullable Channel auxiliary,
        double[] guess,
        List<Warning> warnings) {
    public SmoothedFrame {
        warnings = List.copyOf(warnings);
    }
}
