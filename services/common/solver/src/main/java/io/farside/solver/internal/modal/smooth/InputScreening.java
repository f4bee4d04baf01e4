package io.farside.solver.internal.modal.smooth;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.Warning;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Flaws;
import io.farside.solver.internal.modal.frame.FrameInputs;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.problem.Cauchy;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.screen.Readout;
import io.farside.solver.internal.modal.screen.Samples;
import io.farside.solver.internal.modal.screen.Screen;
import io.farside.solver.internal.modal.screen.Telemetry;
import io.farside.solver.internal.modal.settings.Cooling;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.settings.Tuning;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Sampling;
import io.farside.solver.internal.spectrum.Spectrum;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Screens a frame's inputs, and brings them to one scale, on the body's samples, with homogeneous edges. */
final class InputScreening {
    /** With fewer samples, noise cannot be told from signal. */
    private static final int FEW_SAMPLES = 5;

    private static final double OVERSTATED = 5; // Times the scatter; a cautious data sheet is within 2 or 3
    private static final int SHOW_SCATTER = 20; // Samples; that of fewer can be so low by chance
    private static final double PRECISE_SHARE = 0.25; // So few precise readings cannot set the median scatter

    /** An input as the user laid it out. {@code stated} is the noise of each sample, or empty. */
    private record Screened(Readout readout, Screen.Result result, Samples kept, double[] stated) {}

    private final Setup setup;
    private final FrameInputs inputs;
    private final Scene scene;
    private final List<ScreenedInput> observed = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final Optional<ClipBounds> bounds;
    private final double coarsening;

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
        List<Screened> screened = names.stream()
                .map(name -> screen(name, body.samples(), spectrum, problem))
                .toList();
        Layout samples = spectrum.isMasked() ? spectrum.samples() : body.samples();
        scene = new Scene(problem, spectrum, samples, body.result(), scale(spectrum, screened), vacant);
        for (int i = 0; i < names.size(); i++) {
            observed.add(observe(names.get(i), screened.get(i), i == 0 || !(problem instanceof Cauchy)));
        }
        bounds = bounds(screened.get(0));
        coarsening = screened.get(0).readout().coarsening();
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

    /** Finer modes only mirror broader ones where a pass was left out, which would pass for a shape of the noise. */
    double finestSeen() {
        return coarsening == 1
                ? Double.POSITIVE_INFINITY
                : Math.PI / coarsening / scene.spectrum().finestSpacing();
    }

    /** Those of the primary input, if it is clipped. */
    Optional<ClipBounds> bounds() {
        return bounds;
    }

    private Screened screen(String name, Layout layout, Spectrum spectrum, Problem problem) {
        Samples values = spectrum.isMasked()
                ? Samples.of(spectrum.scatter(spectrum.gather(inputs.values(name))))
                : inputs.samples(name);
        boolean primary = name.equals(setup.physics().primary());
        // A wave's two snapshots come from the same sensors, but a gradient has other units.
        double[] stated = primary || !(problem instanceof Cauchy) ? inputs.deviations(values.values()) : new double[0];
        if (setup.tuning().keepsDataWhole()) {
            return new Screened(Readout.asGiven(values), Screen.Result.asGiven(values), values, stated);
        }
        Readout readout = Readout.of(values, layout);
        Screen.Result result = Screen.of(readout.mended(), readout.tolerances(stated), layout, problem, primary);
        result.dropped().andNot(readout.unused());
        result.clipped().forEach(end -> end.samples().andNot(readout.unused()));
        warn(name, layout, readout, result);
        warnIfOverstated(name, stated, result);
        return new Screened(readout, result, result.kept().without(readout.unused()), stated);
    }

    private void warn(String name, Layout layout, Readout readout, Screen.Result result) {
        Telemetry telemetry = readout.telemetry();
        if (telemetry.above() > 0) {
            warnings.add(Warnings.telemetry(name, 1, telemetry.above()));
        }
        if (telemetry.below() > 0) {
            int rows = ((Layout.Grid) layout).shape()[0];
            warnings.add(Warnings.telemetry(name, rows - telemetry.below() + 1, rows));
        }
        readout.passes()
                .ifPresent(
                        passes -> warnings.add(Warnings.passes(name, inputs.layout(), passes, readout.unusedPass())));
        result.clipped().stream()
                .filter(end -> !end.samples().isEmpty())
                .forEach(end -> warnings.add(Warnings.saturated(name, inputs.layout(), end)));
        if (!result.dropped().isEmpty()) {
            warnings.add(Warnings.dropped(name, inputs.layout(), result.dropped()));
        }
        result.suspect().ifPresent(sample -> warnings.add(Warnings.suspect(name, inputs.layout(), sample)));
    }

    private void warnIfOverstated(String name, double[] stated, Screen.Result result) {
        double[] used = IntStream.range(0, stated.length)
                .filter(i -> !Double.isNaN(result.kept().values()[i]))
                .mapToDouble(i -> stated[i])
                .toArray();
        if (used.length >= SHOW_SCATTER && result.noise() > 0) {
            double low = Dense.quantile(used, PRECISE_SHARE);
            if (low > OVERSTATED * result.noise()) {
                warnings.add(Warnings.quieterThanStated(name, low, result.noise()));
            }
        }
    }

    private static double scale(Spectrum spectrum, List<Screened> screened) {
        double largest = 0;
        for (BoxAxis axis : spectrum.box().axes()) {
            largest = Math.max(
                    largest,
                    Math.max(Math.abs(axis.low().value()), Math.abs(axis.high().value())));
        }
        for (Screened input : screened) {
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

    private ScreenedInput observe(String name, Screened input, boolean isValue) {
        Screen.Result screened = input.result();
        Samples values = scene.spectrum().isMasked()
                ? Samples.of(scaled(input.kept().values()))
                : input.kept().over(scene.scale());
        int present = values.values().length - values.absent();
        if (present < 2) {
            throw new InvalidInputException(name + " has " + present + " usable sample" + (present == 1 ? "" : "s")
                    + " in the body, and a field needs at least two.");
        }
        if (present < FEW_SAMPLES && observed.isEmpty() && !setup.tuning().keepsDataWhole()) {
            warnings.add(Warnings.fewSamples(name, present));
        }
        FittedInput.Quality quality = quality(input, values);
        if (isValue && !SteadyState.vanishes(scene.box())) {
            double[] homogeneous = values.scaled();
            removeSteadyState(homogeneous);
            values = Samples.of(homogeneous);
        }
        double known = quality.stated() > 0
                ? quality.stated() * scene.scale()
                : setup.noise(name) > 0 ? setup.noise(name) : screened.pointLike() ? screened.noise() : 0;
        return new ScreenedInput(
                name, values, quality, Math.min(Math.pow(known / scene.scale(), 2), 1e60), screened.pointLike());
    }

    private FittedInput.Quality quality(Screened input, Samples values) {
        Screen.Result screened = input.result();
        boolean stated = input.stated().length > 0;

        Optional<double[]> found = screened.deviations().filter(own -> seeksGrowth());
        Optional<Weights.Scaled> weighted = (stated ? Optional.of(input.stated()) : found).map(own -> {
            double[] inBody = scaled(own);

            Arrays.setAll(inBody, i -> Double.isNaN(values.values()[i]) ? Double.NaN : inBody[i]);
            return Weights.fromNoise(inBody);
        });
        double noise = weighted.map(Weights.Scaled::noise).orElse(screened.noise() / scene.scale());
        int count = screened.dropped().cardinality() + input.readout().unused().cardinality();
        return new FittedInput.Quality(
                0,
                stated ? noise : 0,
                stated ? screened.noise() / scene.scale() : noise,
                floor(values),
                screened.quantum() / scene.scale(),
                values.absent() - count,
                count,
                weighted.map(Weights.Scaled::weights).orElse(Weights.EVEN),
                flaws(input));
    }

    /**
     * A stated level of noise is that of every sample. And under a prior that is equally rough everywhere, to trust the peaks
     * less only flattens them.
     */
    private boolean seeksGrowth() {
        Tuning tuning = setup.tuning();
        return setup.noise(setup.physics().primary()) == 0
                && tuning.method() == Tuning.Method.SOFT
                && tuning.prior() == Tuning.Prior.AUTO;
    }

    private static double floor(Samples values) {
        return 4e-30 * Math.max(values.energy(), 1e-30);
    }

    private Flaws flaws(Screened input) {
        BitSet clipped = new BitSet();

        if (!input.result().clipped().isEmpty()) {
            double[] sides = sides(input);
            IntStream.range(0, sides.length).filter(i -> sides[i] != 0).forEach(clipped::set);
        }
        return new Flaws(clipped, input.readout().doubt() / scene.scale());
    }

    private double[] sides(Screened input) {
        double[] sides = new double[input.kept().values().length];
        input.result().clipped().forEach(end -> end.samples().stream().forEach(i -> sides[i] = end.top() ? 1 : -1));
        return scene.spectrum().gather(sides);
    }

    private Optional<ClipBounds> bounds(Screened primary) {
        if (primary.result().clipped().isEmpty()) {
            return Optional.empty();
        }
        double[] readings = scaled(primary.readout().mended().values());
        removeSteadyState(readings);
        return Optional.of(new ClipBounds(readings, sides(primary)));
    }

    /** The flow through the measured face, less the part that the problem takes as proportional to the primary input. */
    private ScreenedInput derive(Cooling cooling, Cauchy problem, double[] temperatures) {
        for (int i = 0; i < temperatures.length; i++) {
            if (!cooling.isPossible(temperatures[i])) {
                throw new InvalidInputException(
                        "value is " + temperatures[i] + " at " + Sampling.place(inputs.layout(), i)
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
        Samples both = Samples.of(sizes);
        var quality = new FittedInput.Quality(0, 0, 0, floor(both), 0, both.absent(), 0, Weights.EVEN, Flaws.NONE);
        return new ScreenedInput(FittedInput.DERIVED, Samples.of(flow), quality, 0, false);
    }
}
