package io.farside.solver.internal.stage;

import io.farside.solver.Layout;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.screen.Samples;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Spectrum;
import io.farside.solver.internal.window.Coverage;
import io.farside.solver.internal.window.Regression;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Takes inputs to a band of modes, which are orthonormal on them if they cover their whole body. */
final class Projection {
    /** The least noise that a regression can resolve, as a share of the data's sum of squares. */
    private static final double RESOLVABLE = 1e-13;

    private Projection() {}

    static List<Measured> whole(Scene scene, Modes modes, List<Observed> inputs) {
        Basis basis = Basis.of(modes, scene.samples());
        List<Measured> measured = new ArrayList<>();
        for (Observed input : inputs) {
            Samples samples = input.samples();
            double[] coefficients =
                    Dense.scaled(basis.project(scene.spectrum().weighted(samples.values())), samples.factor());
            double rest = restEnergy(modes, basis, samples, coefficients);
            measured.add(new Measured(
                    input.name(),
                    input.quality(),
                    input.prior(scene, 0, rest),
                    Plane.NONE,
                    new BitSet(),
                    new double[0],
                    coefficients,
                    rest));
        }
        return measured;
    }

    static List<Measured> partial(Scene scene, Modes modes, List<Observed> inputs) {
        List<Measured> measured = new ArrayList<>();
        for (Observed input : inputs) {
            measured.add(partial(scene, modes, input));
        }
        if (inputs.size() > 1) {
            // The auxiliary input is in the primary one's model too, and so is what cannot be resolved of it.
            double auxiliary =
                    RESOLVABLE * (measured.get(1).energy() + inputs.get(1).stated())
                            + inputs.get(1).quality().floor();
            double floor = RESOLVABLE * measured.get(0).energy()
                    + Math.pow(scene.problem().at(0).coupling(), 2) * auxiliary;
            measured.set(0, measured.get(0).with(inputs.get(0).prior(scene, floor, Double.POSITIVE_INFINITY)));
        }
        return measured;
    }

    private static Measured partial(Scene scene, Modes modes, Observed input) {
        double[] values = input.samples().scaled();
        double[] plane = Plane.through(values, scene.box(), scene.samples());
        Plane.add(values, -1, plane, scene.box(), scene.samples());
        Coverage coverage = new Coverage(scene.spectrum(), scene.samples(), input.absent());
        coverage.clearAbsent(values);
        double[] weighted = coverage.weighted(values);
        double energy = Dense.dot(values, weighted);
        boolean kept = scene.samples() instanceof Layout.Points || values.length <= Regression.MOST_SAMPLES_NEEDED;
        return new Measured(
                input.name(),
                input.quality(),
                input.prior(scene, RESOLVABLE * energy, Double.POSITIVE_INFINITY),
                plane,
                coverage.absent(),
                kept ? values : new double[0],
                kept ? new double[0] : Basis.of(modes, scene.samples()).project(weighted),
                energy);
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
