package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** A value's text, and that of the doubt after its ± if it has one. */
public record Quantity(String value, Optional<String> doubt) {
    private static final Pattern PLUS_MINUS = Pattern.compile("±|\\+/?[-−]");
    private static final Pattern BARE = Pattern.compile("[-+−\\d.]+([eE][-+−]?\\d+)?");

    public static Quantity of(String text) {
        String[] parts = PLUS_MINUS.split(text, 2);
        return new Quantity(parts[0].strip(), parts.length > 1 ? Optional.of(parts[1].strip()) : Optional.empty());
    }

    /** The same doubt on another value. */
    public String withValue(String other) {
        return other + doubt.map(text -> "+-" + text).orElse("");
    }

    /** The standard deviation. {@code absolute} reads one that is no percentage. */
    Optional<Double> sd(String name, double size, ToDoubleFunction<String> absolute) {
        return doubt.map(text -> {
            double sd = text.endsWith("%")
                    ? Math.abs(size)
                            / 100
                            * Dimension.NUMBER.parse("The percentage after ± in " + name, text.replaceFirst("%$", ""))
                    : absolute.applyAsDouble(text);
            if (sd < 0) {
                throw new InvalidInputException(
                        "The doubt of " + name + " must not be negative, but is " + Excerpt.setting(text) + ".");
            }
            return sd;
        });
    }

    static boolean isBare(String text) {
        return BARE.matcher(text).matches();
    }
}
