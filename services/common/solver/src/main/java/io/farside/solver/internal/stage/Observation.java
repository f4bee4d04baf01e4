package io.farside.solver.internal.stage;

import io.farside.solver.Warning;
import io.farside.solver.internal.spectrum.Modes;
import java.util.List;

/**
 * A frame that is screened and reduced to a band of modes, before its spectra are known.
 *
 * @param limit the wavenumber up to which the band reaches
 * @param inputs the primary one first
 */
public record Observation(Scene scene, double limit, List<Measured> inputs, List<Warning> warnings) {
    Modes modes() {
        return scene.spectrum().modes(limit);
    }

    /** Whether every input covers the whole body. */
    boolean isWhole() {
        return scene.spectrum().samples().equals(scene.samples())
                && inputs.stream().allMatch(input -> input.quality().absent() == 0);
    }

    /** How many numbers its largest input has. */
    int size() {
        return inputs.stream()
                .mapToInt(input -> input.samples().length + input.projected().length)
                .max()
                .orElseThrow();
    }
}
