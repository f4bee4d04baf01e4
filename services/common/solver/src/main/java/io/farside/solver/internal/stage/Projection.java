package io.farside.solver.internal.stage;

import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Takes inputs that cover their whole box to its modes, which are orthonormal on them. */
final class Projection {
    private Projection() {}

    static List<Channel> of(Scene scene, Modes modes, List<Observed> inputs) {
        Basis basis = Basis.of(modes, scene.samples());
        List<ModalFit.Sample> samples = new ArrayList<>();
        double[] rest = new double[inputs.size()];
        for (Observed input : inputs) {
            double[] weighted = scene.box().weighted(input.values());
            double[] coefficients = basis.project(weighted);
            double energy = Dense.dot(input.values(), weighted);
            double beyond = energy - Dense.dot(coefficients, coefficients);
            boolean aboveRounding = modes.size() < scene.box().modeCount() && beyond > 1e-12 * energy;
            rest[samples.size()] = aboveRounding ? beyond : 0;
            samples.add(new ModalFit.Sample(coefficients, input.prior(0, true)));
        }
        List<Spectra> spectra = ModalFit.fit(scene.problem(), modes, samples);
        List<Channel> channels = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            Channel.Quality quality = inputs.get(i).quality();
            channels.add(new Channel(
                    inputs.get(i).name(),
                    samples.get(i).coefficients(),
                    Plane.NONE,
                    spectra.get(i),
                    rest[i],
                    quality.measured(spectra.get(i).sampleNoise(modes, rest[i]), quality.floor()),
                    new BitSet(),
                    new double[0]));
        }
        return channels;
    }
}
