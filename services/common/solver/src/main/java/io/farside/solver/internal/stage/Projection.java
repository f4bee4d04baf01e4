package io.farside.solver.internal.stage;

import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.screen.Samples;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Takes inputs that cover their whole body to its modes, which are orthonormal on them. */
final class Projection {
    private Projection() {}

    static List<Channel> of(Scene scene, Modes modes, List<Observed> inputs) {
        Basis basis = Basis.of(modes, scene.samples());
        List<ModalFit.Sample> samples = new ArrayList<>();
        double[] rest = new double[inputs.size()];
        for (Observed input : inputs) {
            double[] coefficients = Dense.scaled(
                    basis.project(scene.spectrum().weighted(input.samples().values())),
                    input.samples().factor());
            rest[samples.size()] = restEnergy(modes, basis, input.samples(), coefficients);
            samples.add(new ModalFit.Sample(coefficients, input.prior(scene, 0, rest[samples.size()])));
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
                    quality.measured(
                            spectra.get(i).sampleNoise(modes, scene.lacksModes() ? 0 : rest[i]),
                            samples.get(i).prior().floor()),
                    new BitSet(),
                    new double[0]));
        }
        return channels;
    }

    /** Parseval's identity saves a transform, where the modes are orthonormal to the last digit. */
    private static double restEnergy(Modes modes, Basis basis, Samples values, double[] coefficients) {
        Spectrum spectrum = modes.spectrum();
        if (!spectrum.isTrigonometric()) {
            double[] rest = basis.evaluate(coefficients);
            Dense.addScaled(rest, -values.factor(), values.values());
            return Dense.dot(rest, spectrum.weighted(rest));
        }
        double energy = spectrum.box().axes().stream().noneMatch(BoxAxis::nodes)
                ? values.energy()
                : values.factor() * values.factor() * Dense.dot(values.values(), spectrum.weighted(values.values()));
        double beyond = energy - Dense.dot(coefficients, coefficients);
        return modes.size() < spectrum.modeCount() && beyond > 1e-12 * energy ? beyond : 0;
    }
}
