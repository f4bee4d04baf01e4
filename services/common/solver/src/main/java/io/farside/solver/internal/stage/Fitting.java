package io.farside.solver.internal.stage;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.window.Inflation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives an observation its spectra, and fills in what its samples do not cover. */
final class Fitting {
    private Fitting() {}

    static SmoothedFrame afresh(Observation observation) {
        if (!observation.isWhole()) {
            return new Completion(observation).complete();
        }
        List<ModalFit.Sample> samples = observation.inputs().stream()
                .map(input -> new ModalFit.Sample(input.projected(), input.prior()))
                .toList();
        return under(observation, ModalFit.fit(observation.scene().problem(), observation.modes(), samples), null);
    }

    /** For an observation that was rebuilt from modes, and has spectra that are nearly right. */
    static SmoothedFrame refined(Observation observation, List<Spectra> start) {
        return observation.isWhole() ? afresh(observation) : new Completion(observation).refine(start);
    }

    /** @param inflation what these spectra gave on the same samples; null if those cover the body */
    static SmoothedFrame under(Observation observation, List<Spectra> spectra, @Nullable Inflation inflation) {
        if (inflation != null) {
            return new Completion(observation).under(spectra, inflation);
        }
        Scene scene = observation.scene();
        List<Channel> channels = new ArrayList<>();
        for (Measured input : observation.inputs()) {
            Spectra own = spectra.get(channels.size());
            double noise = own.sampleNoise(observation.modes(), scene.lacksModes() ? 0 : input.energy());
            channels.add(input.channel(input.projected(), own, input.energy(), noise, new double[0]));
        }
        return new SmoothedFrame(scene, observation.limit(), channels, new double[0], null, observation.warnings());
    }
}
