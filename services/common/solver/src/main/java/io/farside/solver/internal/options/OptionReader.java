package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Options as text, read one at a time with errors that name the option. */
public final class OptionReader {
    private final ProblemKind kind;
    private final Map<String, String> options;

    public OptionReader(ProblemKind kind, Map<String, String> options) {
        this.kind = kind;
        this.options = options;
        List<String> known = kind.options().stream().map(Option::key).toList();
        for (String key : options.keySet()) {
            if (kind.inputs().stream().anyMatch(input -> input.key().equals(key))) {
                throw new InvalidInputException(key + " is data that comes with each frame, not a setting.");
            }
            if (!known.contains(key)) {
                throw new InvalidInputException("'" + key + "' is not a setting of " + kind.key()
                        + ". Its settings are " + String.join(", ", known) + ".");
            }
        }
    }

    public Optional<String> text(Option option) {
        return Optional.ofNullable(options.get(option.key())).map(String::strip);
    }

    public boolean has(Option option) {
        return text(option).isPresent();
    }

    public List<String> list(Option option) {
        return text(option)
                .map(text ->
                        Arrays.stream(text.split(",", -1)).map(String::strip).toList())
                .orElse(List.of());
    }

    /** The first of the choices is the default. */
    public String choice(Option option, String... choices) {
        String given = text(option).orElse(choices[0]);
        if (!List.of(choices).contains(given.toLowerCase(Locale.ROOT))) {
            throw new InvalidInputException(
                    option.key() + " must be one of " + String.join(", ", choices) + ", but is '" + given + "'.");
        }
        return given.toLowerCase(Locale.ROOT);
    }

    public boolean flag(Option option) {
        return choice(option, "false", "true").equals("true");
    }

    public double required(Option option, Dimension dimension) {
        return positive(option, dimension)
                .orElseThrow(() ->
                        new InvalidInputException(kind.key() + " needs " + option.key() + ". " + option.description()));
    }

    public Optional<Double> number(Option option) {
        return text(option).map(text -> Dimension.NUMBER.parse(option.key(), text));
    }

    public Optional<Double> positive(Option option, Dimension dimension) {
        return text(option).map(text -> positive(option, dimension, text));
    }

    /** The range keeps every product of squares that the solver forms within a double. */
    public static double positive(Option option, Dimension dimension, String text) {
        double value = dimension.parse(option.key(), text);
        if (value <= 0) {
            throw new InvalidInputException(option.key() + " must be greater than zero, but is " + text + ".");
        }
        if (option != Option.NOISE && option != Option.BOUND && (value < 1e-30 || value > 1e30)) {
            throw new InvalidInputException(
                    option.key() + " must lie between 1e-30 and 1e30 in SI units, but is " + text + ".");
        }
        return value;
    }
}
