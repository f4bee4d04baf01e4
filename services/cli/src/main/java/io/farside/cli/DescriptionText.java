package io.farside.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file's description, for a person. */
final class DescriptionText {
    private static final MathContext DIGITS = new MathContext(9);

    private DescriptionText() {}

    static List<String> lines(Map<String, Object> facts) {
        List<String> lines = new ArrayList<>();
        facts.forEach((key, value) -> {
            List<String> texts = describe(key, value);
            for (int i = 0; i < texts.size(); i++) {
                lines.add(String.format(Locale.ROOT, "%-11s %s", i == 0 ? key : "", texts.get(i)));
            }
        });
        return lines;
    }

    private static List<String> describe(String key, @Nullable Object value) {
        List<?> items = value instanceof List<?> list ? list : Collections.singletonList(value);
        Stream<String> texts = items.stream().map(DescriptionText::text);
        return switch (key) {
            // The readings name the columns too.
            case "columns" -> List.of();
            case "notes", "axes", "readings" -> texts.toList();
            case "shape" ->
                List.of(texts.collect(Collectors.joining(" x ")) + (items.size() > 1 ? " (rows first)" : ""));
            case "spacing", "origin" ->
                List.of(
                        value == null
                                ? "not in the file; give --spacing"
                                : texts.collect(Collectors.joining(", ")) + " m"
                                        + (items.size() > 1 ? " (x first)" : ""));
            case "interval", "duration" -> List.of(text(value) + " s");
            default -> List.of(text(value));
        };
    }

    private static String text(@Nullable Object value) {
        if (value instanceof Map<?, ?> part) {
            String name = part.get("name") + ("".equals(part.get("unit")) ? "" : " [" + part.get("unit") + "]");
            return part.containsKey("first")
                    ? name + " from " + text(part.get("first")) + " to " + text(part.get("last"))
                    : name + ": " + text(part.get("min")) + " to " + text(part.get("max")) + ", " + part.get("missing")
                            + " missing";
        }
        if (value instanceof Double number) {
            if (!Double.isFinite(number)) {
                return "-";
            }
            BigDecimal rounded = new BigDecimal(number, DIGITS).stripTrailingZeros();
            return Math.abs(rounded.scale()) < 12 ? rounded.toPlainString() : rounded.toString();
        }
        return String.valueOf(value);
    }
}
