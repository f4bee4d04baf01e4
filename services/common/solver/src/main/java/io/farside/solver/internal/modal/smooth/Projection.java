package io.farside.solver.internal.modal.smooth;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Plane;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Coverage;
import io.farside.solver.internal.modal.gaps.Regression;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.modal.screen.Samples;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Kernels;
import io.farside.solver.internal.numeric.Scratch;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Takes inputs to a band of modes, which are orthonormal on them if they cover their whole body. */
public final class Projection {
    /** The least noise that a regression can resolve, as a share of the data's sum of squares. */
    private static final double RESOLVABLE = 1e-13;

    private static final Scratch LESS_PLANE = new Scratch();

    private Projection() {}

    static List<ProjectedInput> whole(Scene scene, Modes modes, List<ScreenedInput> inputs) {
        Basis basis = Basis.of(modes, scene.samples());
        List<ProjectedInput> measured = new ArrayList<>();
        for (ScreenedInput input : inputs) {
            Samples samples = input.samples();
            double[] coefficients =
                    Dense.scaled(basis.project(scene.spectrum().weighted(samples.values())), samples.factor());
            double rest = restEnergy(modes, basis, samples, coefficients);
            NoisePrior prior = input.prior(scene, rest);
            ProjectedInput.Content all = new ProjectedInput.OnModes(coefficients);
            measured.add(new ProjectedInput(input.name(), input.quality(), prior, Plane.NONE, new BitSet(), all, rest));
        }
        return measured;
    }

    static List<ProjectedInput> partial(Scene scene, Modes modes, List<ScreenedInput> inputs) {
        return resolvable(
                scene,
                inputs.stream().map(input -> partial(scene, modes, input)).toList());
    }

    /** Whether a regression, or a mean of frames, needs the samples themselves, and not only their sums with the modes. */
    public static boolean needsSamples(Scene scene, FittedInput.Quality quality) {
        return !quality.weights().isEven()
                || scene.samples() instanceof Layout.Points
                || scene.samples().size() <= Regression.MOST_SAMPLES_NEEDED;
    }

    /** With no less noise than a regression can resolve. */
    public static List<ProjectedInput> resolvable(Scene scene, List<ProjectedInput> inputs) {
        List<ProjectedInput> raised = new ArrayList<>();
        for (ProjectedInput input : inputs) {
            double floor = RESOLVABLE * input.energy();
            if (raised.isEmpty() && inputs.size() > 1) {
                // The auxiliary input is in the primary one's model too, and so is what cannot be resolved of it.
                ProjectedInput auxiliary = inputs.get(1);
                floor += Math.pow(scene.problem().at(0).coupling(), 2)
                        * (RESOLVABLE * (auxiliary.energy() + auxiliary.prior().stated())
                                + auxiliary.quality().floor());
            }
            raised.add(input.with(input.prior().atLeast(floor)));
        }
        return raised;
    }

    /** Not yet {@link #resolvable}. */
    public static ProjectedInput partial(Scene scene, Modes modes, ScreenedInput input) {
        boolean kept = needsSamples(scene, input.quality());
        Weights weights = input.quality().weights();
        int size = scene.samples().size();
        double[] values = input.samples().scaled(kept ? new double[size] : LESS_PLANE.exactly(size));
        double[] plane = Plane.through(trusted(values, weights, input.stated()), scene.box(), scene.samples());
        Plane.add(values, -1, plane, scene.box(), scene.samples());
        Coverage coverage = new Coverage(scene.spectrum(), scene.samples(), input.absent(), weights);
        coverage.clearAbsent(values);
        double[] weighted = coverage.weighted(values);
        double energy = coverage.isWeighted()
                ? Dense.dot(values, weighted)
                : Kernels.forSamples(values.length).sumOfSquares(values, 0, values.length);
        ProjectedInput.Content content = kept
                ? new ProjectedInput.AtSamples(values)
                : new ProjectedInput.OnModes(Basis.of(modes, scene.samples()).project(weighted));
        NoisePrior prior = input.prior(scene, Double.POSITIVE_INFINITY);
        return new ProjectedInput(input.name(), input.quality(), prior, plane, coverage.absent(), content, energy);
    }

    /** A plane takes all its samples alike, so it gets none that is all noise. */
    private static double[] trusted(double[] values, Weights weights, double noise) {
        if (weights.isEven()) {
            return values;
        }
        double least = weights.drowned(values, noise);
        double[] trusted = new double[values.length];
        Arrays.setAll(trusted, i -> weights.values()[i] < least ? Double.NaN : values[i]);
        return trusted;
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
