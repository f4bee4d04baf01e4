package io.farside.formats.definition;

import io.farside.formats.io.Source;
import io.farside.formats.io.TextDecoding;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads settings from JSON or YAML. */
public final class Definitions {
    static final int MAX_DEPTH = 20;

    private static final Pattern JSON_START = Pattern.compile("\\s*(\\{\\s*[\"}]|\\[|/[/*])");

    private static final Pattern PASTED = Pattern.compile("(?m)^```\\w*$|(?<=^|:|\\G)\\xA0");

    private Definitions() {}

    /**
     * Values are {@code String}, {@code List<Object>} or {@code Map<String, Object>}. Every scalar is the text that was
     * written, so 010 and no are not taken for 8 and false. A key whose value is null is left out.
     *
     * @throws InvalidInputException naming {@code sourceName} and the line
     */
    public static Map<String, Object> read(byte[] content, String sourceName) {
        // Pasting from a web page brings code fences, and no-break spaces where the syntax wants plain ones.
        String text = PASTED.matcher(TextDecoding.decode(content)).replaceAll(" ");
        boolean isJson = JSON_START.matcher(text).lookingAt();
        return Source.named(sourceName, () -> isJson ? JsonDefinition.read(text) : YamlDefinition.read(text));
    }

    /** Flattens scalars, and lists of them joined by commas. Throws {@link InvalidInputException} for anything else. */
    public static Map<String, String> options(Map<String, ?> definition) {
        Map<String, String> options = new LinkedHashMap<>();
        definition.forEach((key, value) -> {
            List<?> items = value instanceof List<?> list ? list : List.of(value);
            options.put(key, items.stream().map(item -> scalar(key, item)).collect(Collectors.joining(",")));
        });
        return options;
    }

    private static String scalar(String key, Object value) {
        if (value instanceof Map || value instanceof List) {
            throw new InvalidInputException(Excerpt.of(key) + " must be a value or a list of values");
        }
        return value.toString();
    }

    static InvalidInputException refuse(int line, String cause) {
        return new InvalidInputException("line " + line + ": " + cause);
    }
}
