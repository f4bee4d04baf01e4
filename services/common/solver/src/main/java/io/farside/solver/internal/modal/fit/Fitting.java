package io.farside.solver.internal.modal.fit;

import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives an observation its spectra, and fills in what its samples do not cover. */
public final class Fitting {
    private Fitting() {}

    public static ModalFrame afresh(ProjectedFrame observation) {
        if (!observation.isWhole()) {
            Completion completion = new Completion(observation);
            return LevelledFit.of(observation).map(completion::complete).orElseGet(completion::complete);
        }
        List<ModalFit.Sample> samples = observation.inputs().stream()
                .map(input -> new ModalFit.Sample(input.content().values(), input.prior()))
                .toList();
        return under(observation, ModalFit.fit(observation.scene().problem(), observation.modes(), samples), null);
    }

    /** For an observation that was rebuilt from modes, and has spectra that are nearly right. */
    public static ModalFrame refined(ProjectedFrame observation, List<PowerSpectra> start) {
        // Weighted samples are kept as they were read.
        boolean weighted = !observation.inputs().get(0).quality().weights().isEven();
        return observation.isWhole() || weighted ? afresh(observation) : new Completion(observation).refine(start);
    }

    /** With spectra that are known. {@code inflation} is what they gave on the same samples, or null if those cover the body. */
    public static ModalFrame under(
            ProjectedFrame observation, List<PowerSpectra> spectra, @Nullable Inflation inflation) {
        if (inflation != null) {
            return new Completion(observation).under(spectra, inflation);
        }
        Scene scene = observation.scene();
        List<FittedInput> channels = new ArrayList<>();
        for (ProjectedInput input : observation.inputs()) {
            PowerSpectra own = spectra.get(channels.size());
            double noise = own.sampleNoise(observation.modes(), scene.spectrum().isComplete() ? input.energy() : 0);
            channels.add(input.channel(input.content().values(), own, input.energy(), noise, Optional.empty()));
        }
        return new ModalFrame(
                scene, observation.maxWavenumber(), channels, new double[0], null, observation.warnings());
    }
}
