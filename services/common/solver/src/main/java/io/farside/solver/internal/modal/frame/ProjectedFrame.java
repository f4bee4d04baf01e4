package io.farside.solver.internal.modal.frame;

import io.farside.solver.Warning;
import io.farside.solver.internal.spectrum.Modes;
import java.util.List;

/**
 * A frame that is screened and reduced to a band of modes, before its spectra are known.
 *
 * @param limit the wavenumber up to which the band reaches
 * @param inputs the primary one first
 */
public record ProjectedFrame(Scene scene, double limit, List<ProjectedInput> inputs, List<Warning> warnings) {
    public Modes modes() {
        return scene.spectrum().modes(limit);
    }

    /** Whether every input covers the whole body. */
    public boolean isWhole() {
        return scene.spectrum().samples().equals(scene.samples())
                && inputs.stream().allMatch(input -> input.quality().absent() == 0);
    }

    /** How many numbers its largest input has. */
    public int size() {
        return inputs.stream()
                .mapToInt(input -> input.samples().length + input.projected().length)
                .max()
                .orElseThrow();
    }
}
