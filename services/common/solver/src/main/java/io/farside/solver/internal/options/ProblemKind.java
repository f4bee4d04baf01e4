package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The problems by name, with what each takes. */
public enum ProblemKind {
    BACKWARD_HEAT,
    WAVE,
    CAUCHY;

    private static final List<Option> SHARED = List.of(
            Option.SPACING,
            Option.SAMPLES,
            Option.EDGES,
            Option.AMBIENT,
            Option.TEMPERATURE_UNIT,
            Option.MODES,
            Option.GRID,
            Option.MIN,
            Option.MAX,
            Option.METHOD,
            Option.CUTOFF,
            Option.STEPS,
            Option.SMOOTHING,
            Option.NOISE,
            Option.BOUND,
            Option.SMOOTHNESS);

    public static ProblemKind named(String name) {
        List<String> names = Arrays.stream(values()).map(ProblemKind::key).toList();
        if (!names.contains(name)) {
            throw new InvalidInputException(
                    "problem must be one of " + String.join(", ", names) + ", but is '" + name + "'.");
        }
        return values()[names.indexOf(name)];
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String description() {
        return switch (this) {
            case BACKWARD_HEAT -> "Find a temperature or concentration as it was some time ago.";
            case WAVE -> "Find a membrane's starting velocity from two snapshots.";
            case CAUCHY -> "Find a steady field on a hidden face from the face that can be measured.";
        };
    }

    public List<Option> inputs() {
        return switch (this) {
            case BACKWARD_HEAT -> List.of(Option.LATER, Option.GUESS, Option.MASK);
            case WAVE -> List.of(Option.FIRST, Option.SECOND, Option.GUESS, Option.MASK);
            case CAUCHY -> List.of(Option.VALUE, Option.GRADIENT, Option.FLUX, Option.GUESS, Option.MASK);
        };
    }

    public List<Option> options() {
        Stream<Option> own = switch (this) {
            case BACKWARD_HEAT -> Stream.of(Option.DIFFUSIVITY, Option.TIME, Option.GAMMA);
            case WAVE -> Stream.of(Option.SPEED, Option.TIME);
            case CAUCHY ->
                Stream.of(
                        Option.DEPTH,
                        Option.WANT,
                        Option.INSULATED,
                        Option.DECAYING,
                        Option.MEASURED_FLUX,
                        Option.CONVECTION,
                        Option.EMISSIVITY,
                        Option.CONDUCTIVITY,
                        Option.LAYER,
                        Option.OUTER_RADIUS);
        };
        return Stream.concat(own, SHARED.stream()).toList();
    }
}
