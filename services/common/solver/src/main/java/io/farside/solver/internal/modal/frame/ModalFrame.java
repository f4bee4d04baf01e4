package io.farside.solver.internal.modal.frame;

import io.farside.solver.Warning;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A smoothed frame: each input's coefficients, and its spectra.
 *
 * @param maxWavenumber up to which the coefficients reach
 * @param channels the primary input, then any auxiliary one
 * @param guess the coefficients of φ₀; those that it lacks are zero
 * @param inflation null where the samples cover the whole box
 */
public record ModalFrame(
        Scene scene,
        double maxWavenumber,
        List<FittedInput> channels,
        double[] guess,
        @Nullable Inflation inflation,
        List<Warning> warnings)
        implements PreparedFrame {
    public ModalFrame {
        channels = List.copyOf(channels);
        warnings = List.copyOf(warnings);
    }

    public FittedInput primary() {
        return channels.get(0);
    }

    public List<PowerSpectra> spectra() {
        return channels.stream().map(FittedInput::spectra).toList();
    }

    public @Nullable PowerSpectra auxiliarySpectra() {
        return channels.size() > 1 ? channels.get(1).spectra() : null;
    }

    /** The sought field's plane. */
    public double[] plane() {
        double[] primary = primary().plane();
        double[] auxiliary = channels.size() > 1 ? channels.get(1).plane() : new double[primary.length];
        double[] plane = new double[primary.length];
        Arrays.setAll(plane, i -> scene.problem().at(0).limit(primary[i], auxiliary[i]));
        return plane;
    }

    public ModalFrame with(double highest, List<FittedInput> others) {
        return new ModalFrame(scene, highest, others, guess, inflation, warnings);
    }
}
