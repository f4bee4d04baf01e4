package io.farside.solver.internal.modal.frame;

import io.farside.solver.Warning;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.spectrum.Modes;
import java.util.List;

/**
 * A frame that is screened and reduced to its lowest modes, before its spectra are known.
 *
 * @param maxWavenumber up to which those modes reach
 * @param inputs the primary one first
 */
public record ProjectedFrame(Scene scene, double maxWavenumber, List<ProjectedInput> inputs, List<Warning> warnings)
        implements PreparedFrame {
    public Modes modes() {
        return scene.spectrum().modes(maxWavenumber);
    }

    /** Whether every input covers the whole body evenly. */
    public boolean isWhole() {
        return scene.spectrum().samples().equals(scene.samples())
                && inputs.stream().allMatch(input -> input.quality().isFull());
    }

    /** How many numbers its largest input has. */
    public int size() {
        return inputs.stream()
                .mapToInt(input -> input.content().values().length)
                .max()
                .orElseThrow();
    }

    /** Only for inputs that were all measured, as nothing in those depends on the problem. */
    public ProjectedFrame under(Problem problem) {
        Scene other =
                new Scene(problem, scene.spectrum(), scene.samples(), scene.result(), scene.scale(), scene.vacant());
        return new ProjectedFrame(other, maxWavenumber, inputs, warnings);
    }
}
