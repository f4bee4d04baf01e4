package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.modal.frame.Scene;
import java.util.Optional;

/**
 * What the choice of a prior made of a frame. A stream keeps it for as long as its scene stays the same.
 *
 * @param frames how many the stream was averaging when every prior was last tried
 * @param means that frame's uniform estimate, with its {@code plane}, to tell whether a later one differs
 * @param gain empty where the uniform prior won
 */
public record Sharpening(
        Scene scene, int frames, double maxWavenumber, double[] means, double[] plane, Optional<Gain> gain) {
    /** {@code correction} is to the uniform estimate's coefficients, and reaches {@code maxWavenumber}. */
    public record Gain(double maxWavenumber, double[] correction, Unevenness band) {}
}
