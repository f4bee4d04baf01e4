package io.farside.solver.internal.stage;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Warning;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.fit.SpectraFit.NoisePrior;
import io.farside.solver.internal.problem.Problem;
import io.farside.solver.internal.settings.Option;
import io.farside.solver.internal.settings.Setup;
import io.farside.solver.internal.settings.Tuning;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The first stage: checks a frame, projects it on the modes, estimates its noise, and drops what is only noise. */
public final class Smoothing {
    /** Below this gain a double cannot hold a trace of the hidden field, so the modes show the noise alone. */
    private static final double DEAD_GAIN = 1e-16;

    private static final int FEWEST_MODES_FOR_NOISE = 2048;
    private static final int FEWEST_MODES_CARRIED = 512;

    /** Averaged frames have less noise, so a stream that learns needs modes beyond one frame's signal. */
    private static final double CARRIED_MARGIN = 1.6;

    private final Setup setup;
    private final Inputs inputs;
    private final List<String> names;
    private final Scene scene;
    private final List<Warning> warnings = new ArrayList<>();

    private Smoothing(Setup setup, Map<String, Field> fields) {
        this.setup = setup;
        inputs = new Inputs(setup, fields);
        names = Stream.concat(Stream.of(setup.physics().primary()), setup.physics().auxiliary().stream())
                .toList();
        Body body = Body.of(setup.geometry(), inputs.layout());
        Problem problem = setup.physics().onBody().apply(body.box().lowestWavenumber());
        scene = new Scene(problem, body.box(), body.samples(), body.given(), scale());
    }

    public static SmoothedFrame smooth(Setup setup, Map<String, Field> fields) {
        return new Smoothing(setup, fields).frame();
    }

    private double scale() {
        double largest = 0;
        for (String name : names) {
            for (double value : inputs.values(name)) {
                largest = Math.abs(value) > largest ? Math.abs(value) : largest;
            }
        }
        return largest == 0 ? 1 : Math.scalb(1.0, Math.max(Math.getExponent(largest), Double.MIN_EXPONENT));
    }

    private SmoothedFrame frame() {
        Box box = scene.box();
        if (box.axes().stream().anyMatch(axis -> axis.low().isOpen() || axis.high().isOpen())) {
            throw new InvalidInputException("edges is needed: insulated, fixed:VALUE or periodic.");
        }
        boolean guessed = usesGuess();
        double needed = guessed
                ? Double.POSITIVE_INFINITY
                : Math.max(
                        Bands.stated(setup, scene).orElse(0.0),
                        setup.tuning().cutoff().orElse(0.0));
        double alive = scene.problem().wavenumberAt(DEAD_GAIN, box.highestWavenumber());
        Modes modes = box.modes(Math.max(Math.max(alive, needed), box.limitHolding(FEWEST_MODES_FOR_NOISE)));
        List<Channel> channels = project(modes);
        double[] guess = guessed ? coefficients(modes, prepared(Option.GUESS.key())) : new double[0];
        SmoothedFrame whole = frame(modes.limit(), channels, guess);
        double carried = Math.max(
                Math.max(needed, CARRIED_MARGIN * Bands.of(setup, whole).signal()),
                box.limitHolding(FEWEST_MODES_CARRIED));
        return narrowed(whole, modes, modes.upTo(carried));
    }

    private boolean usesGuess() {
        boolean given = inputs.has(Option.GUESS.key());
        if (given && setup.tuning().method() != Tuning.Method.ITERATE) {
            warnings.add(new Warning(
                    "guess-unused", "Only the method iterate starts from a guess; this result does not depend on it."));
            return false;
        }
        return given;
    }

    /** An input in units of the scale, less the steady field of any fixed edges. */
    private double[] prepared(String name) {
        double[] values = Dense.scaled(inputs.values(name), 1 / scene.scale());
        boolean derivative = name.equals(Option.GRADIENT.key())
                || (name.equals(Option.GUESS.key()) && !scene.problem().seeksValue());
        if (!derivative && !SteadyState.vanishes(scene.box())) {
            Dense.addScaled(values, -1 / scene.scale(), SteadyState.at(scene.box(), scene.samples()));
        }
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                throw new InvalidInputException(name + " has no value at " + Inputs.place(inputs.layout(), i) + ".");
            }
        }
        return values;
    }

    private double[] coefficients(Modes modes, double[] values) {
        return Basis.of(modes, scene.samples()).project(scene.box().weighted(values));
    }

    private List<Channel> project(Modes modes) {
        List<ModalFit.Sample> samples = new ArrayList<>();
        double[] rest = new double[names.size()];
        for (String name : names) {
            double[] values = prepared(name);
            double[] coefficients = coefficients(modes, values);
            double energy = Dense.dot(values, scene.box().weighted(values));
            double beyond = energy - Dense.dot(coefficients, coefficients);
            rest[samples.size()] = modes.size() < scene.box().modeCount() && beyond > 1e-12 * energy ? beyond : 0;
            double floor = 4e-30 * Math.max(energy, 1e-30);
            double stated = Math.pow(setup.noise(name) / scene.scale(), 2);
            samples.add(new ModalFit.Sample(coefficients, mode -> 1, new NoisePrior(floor, stated, true)));
        }
        List<Spectra> spectra = ModalFit.fit(scene.problem(), modes, samples);
        List<Channel> channels = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            double noise = rest[i];
            for (int mode = 0; mode < modes.size(); mode++) {
                noise += spectra.get(i).noise(modes, mode);
            }
            int counted = rest[i] > 0 ? scene.box().modeCount() : modes.size();
            Channel.Quality quality = new Channel.Quality(
                    Math.sqrt(noise / counted), samples.get(i).prior().floor(), 0, 0, 0);
            channels.add(new Channel(
                    names.get(i), samples.get(i).coefficients(), Plane.NONE, spectra.get(i), rest[i], quality));
        }
        return channels;
    }

    private SmoothedFrame frame(double limit, List<Channel> channels, double[] guess) {
        return new SmoothedFrame(
                scene, limit, channels.get(0), channels.size() > 1 ? channels.get(1) : null, guess, warnings);
    }

    private SmoothedFrame narrowed(SmoothedFrame whole, Modes all, Modes kept) {
        double dropped = 0;
        for (int mode = kept.size(); mode < all.size(); mode++) {
            dropped += Math.pow(Frames.data(whole, all, mode), 2);
        }
        List<Channel> channels = new ArrayList<>();
        for (Channel c : Stream.concat(Stream.of(whole.primary()), Stream.ofNullable(whole.auxiliary()))
                .toList()) {
            channels.add(new Channel(
                    c.name(),
                    Arrays.copyOf(c.coefficients(), kept.size()),
                    c.plane(),
                    c.spectra(),
                    c.restEnergy() + (channels.isEmpty() ? dropped : 0),
                    c.quality()));
        }
        return frame(kept.limit(), channels, whole.guess());
    }
}
