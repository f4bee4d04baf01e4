package io.farside.solver.internal.stage;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Warning;
import io.farside.solver.internal.problem.Problem;
import io.farside.solver.internal.screen.Screen;
import io.farside.solver.internal.settings.Option;
import io.farside.solver.internal.settings.Setup;
import io.farside.solver.internal.settings.Tuning;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The first stage: checks a frame, projects it on the modes, estimates its noise, and drops what is only noise. */
public final class Smoothing {
    /** Below this gain a double cannot hold a trace of the hidden field, so the modes show the noise alone. */
    private static final double DEAD_GAIN = 1e-16;

    /** The same where part of the box has to be filled in, which takes half of the digits. */
    private static final double DEAD_GAIN_IN_A_WINDOW = 1e-9;

    private static final int FEWEST_MODES_FOR_NOISE = 2048;
    private static final int FEWEST_MODES_CARRIED = 512;

    /** Averaged frames have less noise, so a stream that learns needs modes beyond one frame's signal. */
    private static final double CARRIED_MARGIN = 1.6;

    private final Setup setup;
    private final Inputs inputs;
    private final Body body;
    private final Problem problem;
    private final List<Warning> warnings = new ArrayList<>();

    private Smoothing(Setup setup, Map<String, Field> fields) {
        this.setup = setup;
        inputs = new Inputs(setup, fields);
        body = Body.of(setup.geometry(), inputs.layout(), setup.physics().reach());
        problem = setup.physics().onBody().apply(body.box().lowestWavenumber());
    }

    public static SmoothedFrame smooth(Setup setup, Map<String, Field> fields) {
        return new Smoothing(setup, fields).frame();
    }

    private SmoothedFrame frame() {
        List<String> names = Stream.concat(Stream.of(setup.physics().primary()), setup.physics().auxiliary().stream())
                .toList();
        List<Screen.Result> screened = names.stream().map(this::screen).toList();
        Box box = body.box();
        Scene scene = new Scene(problem, box, body.samples(), body.result(), scale(screened));
        List<Observed> observed = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            observed.add(observe(scene, names.get(i), screened.get(i)));
        }
        boolean whole = box.grid().equals(body.samples())
                && observed.stream().allMatch(input -> input.quality().absent() == 0);
        boolean guessed = usesGuess();
        double needed = guessed
                ? Double.POSITIVE_INFINITY
                : Math.max(
                        Bands.stated(setup, scene).orElse(0.0),
                        setup.tuning().cutoff().orElse(0.0));
        double alive = problem.wavenumberAt(whole ? DEAD_GAIN : DEAD_GAIN_IN_A_WINDOW, box.highestWavenumber());
        int forNoise = (int)
                Math.min(FEWEST_MODES_FOR_NOISE * box.cells() / body.samples().size(), 8 * FEWEST_MODES_FOR_NOISE);
        Modes modes = box.modes(Math.max(Math.max(alive, needed), box.limitHolding(forNoise)));
        SmoothedFrame frame;
        if (whole) {
            frame = new SmoothedFrame(
                    scene, modes.limit(), Projection.of(scene, modes, observed), new double[0], null, warnings);
        } else {
            Completion.Result completed = new Completion(scene, modes, observed).complete();
            if (!completed.converged()) {
                warnings.add(Warnings.notConverged());
            }
            frame = new SmoothedFrame(
                    scene, modes.limit(), completed.channels(), new double[0], completed.inflation(), warnings);
        }
        double carried = Math.max(
                Math.max(needed, CARRIED_MARGIN * Bands.of(setup, frame).signal()),
                box.limitHolding(FEWEST_MODES_CARRIED));
        return narrowed(frame, modes.upTo(carried), guessed ? guess(frame) : new double[0]);
    }

    private Screen.Result screen(String name) {
        double[] values = inputs.values(name);
        if (setup.tuning().keepsDataWhole()) {
            return new Screen.Result(values, new BitSet(), 0, 0, false);
        }
        Screen.Result result = Screen.of(
                values, body.samples(), problem, name.equals(setup.physics().primary()));
        if (!result.dropped().isEmpty()) {
            warnings.add(Warnings.dropped(name, inputs.layout(), result.dropped()));
        }
        return result;
    }

    private double scale(List<Screen.Result> screened) {
        double largest = body.box().axes().stream()
                .mapToDouble(axis -> Math.max(
                        Math.abs(axis.low().value()), Math.abs(axis.high().value())))
                .max()
                .orElseThrow();
        for (Screen.Result input : screened) {
            for (double value : input.values()) {
                largest = Math.abs(value) > largest ? Math.abs(value) : largest;
            }
        }
        return largest == 0 ? 1 : Math.scalb(1.0, Math.max(Math.getExponent(largest), Double.MIN_EXPONENT));
    }

    private Observed observe(Scene scene, String name, Screen.Result screened) {
        double[] values = Dense.scaled(screened.values(), 1 / scene.scale());
        double energy = 0;
        int absent = 0;
        for (double value : values) {
            energy += Double.isNaN(value) ? 0 : value * value;
            absent += Double.isNaN(value) ? 1 : 0;
        }
        if (!name.equals(Option.GRADIENT.key())) {
            removeSteadyState(scene, values);
        }
        int dropped = screened.dropped().cardinality();
        Channel.Quality quality = new Channel.Quality(
                0,
                screened.noise() / scene.scale(),
                4e-30 * Math.max(energy, 1e-30),
                screened.quantum() / scene.scale(),
                absent - dropped,
                dropped);
        double known = setup.noise(name) > 0 ? setup.noise(name) : screened.pointLike() ? screened.noise() : 0;
        return new Observed(
                name, values, quality, Math.min(Math.pow(known / scene.scale(), 2), 1e60), screened.pointLike());
    }

    private static void removeSteadyState(Scene scene, double[] values) {
        if (!SteadyState.vanishes(scene.box())) {
            Dense.addScaled(values, -1 / scene.scale(), SteadyState.at(scene.box(), scene.samples()));
        }
    }

    private boolean usesGuess() {
        boolean given = inputs.has(Option.GUESS.key());
        if (given && setup.tuning().method() != Tuning.Method.ITERATE) {
            warnings.add(Warnings.guessUnused());
            return false;
        }
        if (given && !(body.samples() instanceof Layout.Grid)) {
            throw new InvalidInputException("A guess needs samples on a regular grid.");
        }
        return given;
    }

    /** The guess's coefficients. Beyond an open edge it keeps its value at the edge. */
    private double[] guess(SmoothedFrame frame) {
        Scene scene = frame.scene();
        double[] values = Dense.scaled(inputs.values(Option.GUESS.key()), 1 / scene.scale());
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                throw new InvalidInputException("guess has no value at " + Inputs.place(inputs.layout(), i) + ".");
            }
        }
        if (problem.seeksValue()) {
            removeSteadyState(scene, values);
        }
        Plane.add(values, -1, Frames.plane(frame), scene.box(), scene.samples());
        Layout.Grid whole = scene.box().grid();
        int[] nearest = new int[whole.size()];
        for (int index = 0; index < whole.dimensions(); index++) {
            Layout.Axis axis = ((Layout.Grid) scene.samples()).axes().get(index);
            double[] positions = Positions.along(whole, index);
            for (int i = 0; i < nearest.length; i++) {
                long sample = Math.round((positions[i] - axis.origin()) / axis.spacing());
                nearest[i] = nearest[i] * axis.count() + (int) Math.max(0, Math.min(sample, axis.count() - 1));
            }
        }
        double[] extended = Arrays.stream(nearest).mapToDouble(i -> values[i]).toArray();
        return Basis.of(scene.box().modes(frame.limit()), whole)
                .project(scene.box().weighted(extended));
    }

    private static SmoothedFrame narrowed(SmoothedFrame frame, Modes kept, double[] guess) {
        Modes all = frame.scene().box().modes(frame.limit());
        double dropped = 0;
        for (int mode = kept.size(); mode < all.size(); mode++) {
            dropped += Math.pow(Frames.data(frame, all, mode), 2);
        }
        List<Channel> channels = new ArrayList<>();
        for (Channel channel : frame.channels()) {
            channels.add(channel.narrowed(kept.size(), channels.isEmpty() ? dropped : 0));
        }
        return new SmoothedFrame(frame.scene(), kept.limit(), channels, guess, frame.inflation(), frame.warnings());
    }
}
