package io.farside.solver.internal.modal.smooth;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.Warning;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.FrameInputs;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.problem.Cauchy;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.screen.Samples;
import io.farside.solver.internal.modal.screen.Screen;
import io.farside.solver.internal.modal.settings.Cooling;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Spectrum;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Screens a frame's inputs, and brings them to one scale, on the body's samples, with homogeneous edges. */
final class InputScreening {
    /** With fewer samples, noise cannot be told from signal. */
    private static final int FEW_SAMPLES = 5;

    private final Setup setup;
    private final FrameInputs inputs;
    private final Scene scene;
    private final List<ScreenedInput> observed = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();

    InputScreening(
            Setup setup,
            FrameInputs inputs,
            Map<String, BitSet> vacant,
            Body body,
            Spectrum spectrum,
            Problem problem) {
        this.setup = setup;
        this.inputs = inputs;
        List<String> names = Stream.concat(Stream.of(setup.physics().primary()), setup.physics().auxiliary().stream())
                .toList();
        List<Screen.Result> screened = names.stream()
                .map(name -> screen(name, body.samples(), spectrum, problem))
                .toList();
        Layout samples = spectrum.isMasked() ? spectrum.samples() : body.samples();
        scene = new Scene(problem, spectrum, samples, body.result(), scale(spectrum, screened), vacant);
        for (int i = 0; i < names.size(); i++) {
            observed.add(observe(names.get(i), screened.get(i), i == 0 || !(problem instanceof Cauchy)));
        }
        double[] temperatures = screened.get(0).kept().values();
        setup.physics().cooling().ifPresent(cooling -> observed.add(derive(cooling, (Cauchy) problem, temperatures)));
    }

    Scene scene() {
        return scene;
    }

    /** The primary input first. */
    List<ScreenedInput> observed() {
        return observed;
    }

    List<Warning> warnings() {
        return warnings;
    }

    private Screen.Result screen(String name, Layout layout, Spectrum spectrum, Problem problem) {
        Samples values = spectrum.isMasked()
                ? Samples.of(spectrum.scatter(spectrum.gather(inputs.values(name))))
                : inputs.samples(name);
        Screen.Result result = setup.tuning().keepsDataWhole()
                ? new Screen.Result(values, new BitSet(), 0, 0, false, OptionalInt.empty())
                : Screen.of(values, layout, problem, name.equals(setup.physics().primary()));
        if (!result.dropped().isEmpty()) {
            warnings.add(Warnings.dropped(name, inputs.layout(), result.dropped()));
        }
        result.suspect().ifPresent(sample -> warnings.add(Warnings.suspect(name, inputs.layout(), sample)));
        return result;
    }

    private static double scale(Spectrum spectrum, List<Screen.Result> screened) {
        double largest = 0;
        for (BoxAxis axis : spectrum.box().axes()) {
            largest = Math.max(
                    largest,
                    Math.max(Math.abs(axis.low().value()), Math.abs(axis.high().value())));
        }
        for (Screen.Result input : screened) {
            largest = Math.max(largest, input.kept().largest());
        }
        return largest == 0 ? 1 : Math.scalb(1.0, Math.max(Math.getExponent(largest), Double.MIN_EXPONENT));
    }

    /** Values as the user gave them, on the scene's samples and in its scale. */
    double[] scaled(double[] given) {
        return Dense.scaled(scene.spectrum().gather(given), 1 / scene.scale());
    }

    void removeSteadyState(double[] values) {
        if (!SteadyState.vanishes(scene.box())) {
            Dense.addScaled(values, -1 / scene.scale(), SteadyState.at(scene.box(), scene.samples()));
        }
    }

    private ScreenedInput observe(String name, Screen.Result screened, boolean isValue) {
        Samples values = scene.spectrum().isMasked()
                ? Samples.of(scaled(screened.kept().values()))
                : screened.kept().over(scene.scale());
        FittedInput.Quality quality = quality(
                values, screened.noise(), screened.quantum(), screened.dropped().cardinality());
        int present = values.values().length - quality.absent();
        if (present < 2) {
            throw new InvalidInputException(name + " has " + present + " usable sample" + (present == 1 ? "" : "s")
                    + " in the body, and a field needs at least two.");
        }
        if (present < FEW_SAMPLES && observed.isEmpty() && !setup.tuning().keepsDataWhole()) {
            warnings.add(Warnings.fewSamples(name, present));
        }
        if (isValue && !SteadyState.vanishes(scene.box())) {
            double[] homogeneous = values.scaled();
            removeSteadyState(homogeneous);
            values = Samples.of(homogeneous);
        }
        double known = setup.noise(name) > 0 ? setup.noise(name) : screened.pointLike() ? screened.noise() : 0;
        return new ScreenedInput(
                name, values, quality, Math.min(Math.pow(known / scene.scale(), 2), 1e60), screened.pointLike());
    }

    private FittedInput.Quality quality(Samples values, double roughness, double quantum, int dropped) {
        return new FittedInput.Quality(
                0,
                roughness / scene.scale(),
                4e-30 * Math.max(values.energy(), 1e-30),
                quantum / scene.scale(),
                values.absent() - dropped,
                dropped);
    }

    /** The flow through the measured face, less the part that the problem takes as proportional to the primary input. */
    private ScreenedInput derive(Cooling cooling, Cauchy problem, double[] temperatures) {
        for (int i = 0; i < temperatures.length; i++) {
            if (!cooling.isPossible(temperatures[i])) {
                throw new InvalidInputException(
                        "value is " + temperatures[i] + " at " + FrameInputs.place(inputs.layout(), i)
                                + ", which is no likely temperature on the stated scale. Set temperatureUnit.");
            }
        }
        double[] flow = scaled(Arrays.stream(temperatures)
                .map(value -> cooling.flow(value) / problem.inputScale())
                .toArray());
        double[] proportional =
                Dense.scaled(observed.get(0).samples().scaled(), cooling.slope() / problem.inputScale());
        double[] sizes = new double[flow.length];
        Arrays.setAll(sizes, i -> Math.abs(flow[i]) + Math.abs(proportional[i]));
        Dense.addScaled(flow, -1, proportional);
        return new ScreenedInput(FittedInput.DERIVED, Samples.of(flow), quality(Samples.of(sizes), 0, 0, 0), 0, false);
    }
}
