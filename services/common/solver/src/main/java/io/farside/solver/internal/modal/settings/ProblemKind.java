package io.farside.solver.internal.modal.settings;

import io.farside.solver.OptionInfo;
import io.farside.solver.ProblemInfo;
import io.farside.solver.internal.engine.Sought;
import io.farside.solver.internal.options.Option;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The problems that are solved on modes, with what each takes. */
public enum ProblemKind {
    BACKWARD_HEAT(
            "Find a temperature or concentration as it was some time ago.",
            "The field as it was, before it spread",
            List.of(Option.LATER),
            List.of(Option.DIFFUSIVITY, Option.TIME, Option.GAMMA)),
    WAVE(
            "Find a membrane's starting velocity from two snapshots.",
            "The starting velocity, from two snapshots",
            List.of(Option.FIRST, Option.SECOND),
            List.of(Option.SPEED, Option.TIME)),
    CAUCHY(
            "Find a steady field on a hidden face from the face that can be measured.",
            "The hidden face, from the one you can reach",
            List.of(Option.VALUE, Option.GRADIENT, Option.FLUX, Option.HEIGHT),
            List.of(
                    Option.DEPTH,
                    Option.TO_HEIGHT,
                    Option.WANT,
                    Option.INSULATED,
                    Option.DECAYING,
                    Option.MEASURED_FLUX,
                    Option.CONVECTION,
                    Option.EMISSIVITY,
                    Option.CONDUCTIVITY,
                    Option.LAYER,
                    Option.OUTER_RADIUS));

    private static final List<Option> SHARED = List.of(
            Option.SPACING,
            Option.SAMPLES,
            Option.EDGES,
            Option.AMBIENT,
            Option.TEMPERATURE_UNIT,
            Option.DOUBT,
            Option.MODES,
            Option.GRID,
            Option.MIN,
            Option.MAX,
            Option.METHOD,
            Option.PRIOR,
            Option.CUTOFF,
            Option.STEPS,
            Option.SMOOTHING,
            Option.NOISE,
            Option.BOUND,
            Option.SMOOTHNESS);

    private final String description;
    private final String purpose;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Option> inputs;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Option> options;

    ProblemKind(String description, String purpose, List<Option> inputs, List<Option> options) {
        this.description = description;
        this.purpose = purpose;
        this.inputs = inputs;
        this.options = options;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String purpose() {
        return purpose;
    }

    public ProblemInfo info() {
        return new ProblemInfo(
                key(),
                description,
                describe(inputs, List.of(Option.GUESS, Option.MASK, Option.SD)),
                describe(options, SHARED));
    }

    private static List<OptionInfo> describe(List<Option> own, List<Option> shared) {
        return Stream.concat(own.stream(), shared.stream()).map(Option::info).toList();
    }

    public Sought sought(Map<String, String> given) {
        String want = given.getOrDefault(Option.WANT.key(), "value").strip().toLowerCase(Locale.ROOT);
        return switch (this) {
            case BACKWARD_HEAT -> new Sought("earlier_value", "");
            case WAVE -> new Sought("initial_velocity", "/s");
            case CAUCHY ->
                new Sought(
                        "hidden_" + want,
                        Map.of("gradient", "/m", "flux", "W/m²").getOrDefault(want, ""));
        };
    }
}
