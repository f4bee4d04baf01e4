package io.farside.solver.internal.modal.learn;

import io.farside.solver.internal.modal.fit.Fitting;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A fit that serves a stream's later frames for as long as they look like the one that it was made on.
 *
 * @param maxWavenumber up to which that frame reached
 * @param inflation null where the samples cover the whole box
 * @param fits how many frames' spectra are averaged in it
 */
public record ReusedFit(
        Scene scene,
        double maxWavenumber,
        List<Input> inputs,
        @Nullable Inflation inflation,
        int fits) {
    /** A frame is unlike the first if other levels in a few bands would explain it better by this many nats, beyond chance. */
    private static final double ALLOWANCE = 6;

    /** As shares of the noise, how far what is known of it may rise and fall. A rise makes the band too narrow. */
    private static final double MOST_RISE = 0.15;

    private static final double MOST_FALL = 0.3;

    /**
     * One input's part.
     *
     * @param known the variance that was known of its noise beforehand
     * @param levels the frame's {@link BandLevels}
     */
    public record Input(PowerSpectra spectra, BitSet absent, Weights weights, double known, double[] levels) {}

    static ReusedFit of(ProjectedFrame observation, ModalFrame fitted, int fits) {
        BandLevels levels = new BandLevels(fitted);
        List<Input> inputs = new ArrayList<>();
        for (FittedInput channel : fitted.channels()) {
            int input = inputs.size();
            double known = known(observation.inputs().get(input));
            inputs.add(new Input(
                    channel.spectra(), channel.absent(), channel.quality().weights(), known, levels.of(input)));
        }
        return new ReusedFit(fitted.scene(), fitted.maxWavenumber(), inputs, fitted.inflation(), fits);
    }

    /** The observation under this fit, unless it needs one of its own. */
    Optional<ModalFrame> serve(ProjectedFrame observation) {
        if (!scene.continuesIn(observation.scene())
                || maxWavenumber != observation.maxWavenumber()
                || inputs.size() != observation.inputs().size()) {
            return Optional.empty();
        }
        double factor = Math.pow(scene.scale() / observation.scene().scale(), 2);
        List<PowerSpectra> spectra =
                inputs.stream().map(input -> input.spectra().scaled(factor)).toList();
        for (int input = 0; input < inputs.size(); input++) {
            ProjectedInput now = observation.inputs().get(input);
            double rise = (known(now) - factor * inputs.get(input).known())
                    / spectra.get(input).isotropicNoise(maxWavenumber);
            if (rise > MOST_RISE
                    || rise < -MOST_FALL
                    || !now.absent().equals(inputs.get(input).absent())
                    || !now.quality().weights().isLike(inputs.get(input).weights())) {
                return Optional.empty();
            }
        }
        ModalFrame frame = Fitting.under(withOwnWeights(observation), spectra, inflation);
        BandLevels levels = new BandLevels(frame);
        double nats = 0;
        for (int input = 0; input < inputs.size(); input++) {
            nats += levels.surprise(input, inputs.get(input).levels());
        }
        return nats < ALLOWANCE ? Optional.of(frame) : Optional.empty();
    }

    /** So that its factorisation serves too. */
    private ProjectedFrame withOwnWeights(ProjectedFrame frame) {
        List<ProjectedInput> weighted = new ArrayList<>();
        for (ProjectedInput input : frame.inputs()) {
            Weights own = inputs.get(weighted.size()).weights();
            weighted.add(own.isEven() ? input : input.with(own, frame.scene()));
        }
        return new ProjectedFrame(frame.scene(), frame.maxWavenumber(), weighted, frame.warnings());
    }

    private static double known(ProjectedInput input) {
        return input.prior().floor() + input.prior().stated();
    }
}
