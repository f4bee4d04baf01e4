package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.ProblemInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A problem's options as text, read one at a time with errors that name the option. */
public final class OptionReader {
    private final ProblemInfo problem;
    private final Map<String, String> options;
    private final int mostDigits;

    /**
     * @param mostDigits how many powers of ten a constant may lie from 1 before the engine's products overflow
     * @param unlisted those that are taken, though no help text or form offers them
     */
    public OptionReader(ProblemInfo problem, Map<String, String> options, int mostDigits, Option... unlisted) {
        this.problem = problem;
        this.options = options;
        this.mostDigits = mostDigits;
        List<String> known = Stream.concat(
                        problem.options().stream().map(OptionInfo::name),
                        Stream.of(unlisted).map(Option::key))
                .toList();
        for (String key : options.keySet()) {
            if (problem.inputs().stream().anyMatch(input -> input.name().equals(key))) {
                throw new InvalidInputException(key + " is data that comes with each frame, not a setting.");
            }
            if (!known.contains(key)) {
                throw new InvalidInputException(Excerpt.setting(key) + " is not a setting of " + problem.name()
                        + ". Its settings are " + String.join(", ", known) + ".");
            }
        }
    }

    /** The choice of that name. {@code what} words the refusal. */
    public static <T> T oneOf(String what, String given, List<T> choices, Function<T, String> name) {
        return choices.stream()
                .filter(choice -> name.apply(choice).equals(given))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(what + " must be one of "
                        + String.join(", ", choices.stream().map(name).toList()) + ", but is " + Excerpt.setting(given)
                        + "."));
    }

    public Optional<String> text(Option option) {
        return Optional.ofNullable(options.get(option.key())).map(String::strip);
    }

    public String requiredText(Option option) {
        return text(option)
                .orElseThrow(() -> new InvalidInputException(problem.name() + " needs " + option.key() + ". "
                        + problem.options().stream()
                                .filter(listed -> listed.name().equals(option.key()))
                                .findFirst()
                                .orElse(option.info())
                                .description()));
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

    /** Reads each listed value under its own name: the option's, and its place from 1 if there are several. */
    public <T> List<T> each(Option option, BiFunction<String, String, T> read) {
        List<String> texts = list(option);
        return IntStream.range(0, texts.size())
                .mapToObj(i -> read.apply(option.key() + (texts.size() > 1 ? "." + (i + 1) : ""), texts.get(i)))
                .toList();
    }

    /** One of the choices, in any case. The first is the default. */
    public String choice(Option option, String... choices) {
        String given = text(option).orElse(choices[0]);
        return oneOf(
                option.key(),
                Stream.of(choices).filter(given::equalsIgnoreCase).findFirst().orElse(given),
                List.of(choices),
                choice -> choice);
    }

    public boolean flag(Option option) {
        return choice(option, "false", "true").equals("true");
    }

    public Optional<Double> number(Option option) {
        return text(option).map(text -> option.dimension.parse(option.key(), text));
    }

    public Optional<Double> positive(Option option) {
        return text(option).map(text -> positive(option, text));
    }

    /** One of the option's listed values. */
    public double positive(Option option, String text) {
        return positive(option.key(), option.dimension, text);
    }

    public double positive(String name, Dimension dimension, String text) {
        double value = aboveZero(name, dimension, text);
        if (Math.abs(Math.log10(value)) > mostDigits) {
            throw new InvalidInputException(name + " must lie between 1e-" + mostDigits + " and 1e" + mostDigits
                    + " in SI units, but is " + text + ".");
        }
        return value;
    }

    /** Of any size, as a value in the data's units may be. */
    public static double aboveZero(String name, Dimension dimension, String text) {
        double value = dimension.parse(name, text);
        if (value <= 0) {
            throw new InvalidInputException(name + " must be greater than zero, but is " + text + ".");
        }
        return value;
    }

    public Optional<Double> notNegative(Option option) {
        return text(option).map(text -> notNegative(option.key(), option.dimension, text));
    }

    public double notNegative(String name, Dimension dimension, String text) {
        double value = dimension.parse(name, text);
        if (value < 0) {
            throw new InvalidInputException(name + " must not be negative, but is " + text + ".");
        }
        return value == 0 ? 0 : positive(name, dimension, text);
    }
}
