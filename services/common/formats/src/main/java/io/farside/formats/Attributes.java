package io.farside.formats;

import io.farside.formats.ReadOptions.DecimalMark;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * The named texts and numbers of a NetCDF variable.
 *
 * @param floats the names of the numbers that the file holds in floating point
 */
record Attributes(Map<String, String> texts, Map<String, double[]> numbers, Set<String> floats) {
    static final Attributes NONE = of(Map.of(), Map.of());

    /** Gathers them from a file. */
    static final class Builder {
        private static final int MAX_NUMBERS = 1024;

        private final Attributes attributes = new Attributes(new TreeMap<>(), new TreeMap<>(), new HashSet<>());

        void add(String name, String text) {
            attributes.texts.put(name, text);
        }

        void add(String name, SampleType type, ByteBuffer body) {
            attributes.numbers.put(name, type.read(body, Math.min(MAX_NUMBERS, body.remaining() / type.size())));
            if (type.kind() == 'f') {
                attributes.floats.add(name);
            }
        }

        Attributes build() {
            return attributes;
        }
    }

    /** Sorted, so that the same result is always the same bytes. */
    static Attributes of(Map<String, String> texts, Map<String, double[]> numbers) {
        return new Attributes(new TreeMap<>(texts), new TreeMap<>(numbers), Set.copyOf(numbers.keySet()));
    }

    /** The first of these that is present, or an empty text. */
    String text(String... names) {
        return Arrays.stream(names)
                .map(texts::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    /** Some programs write numbers as text. */
    double[] numbers(String name) {
        String plain = Numbers.plain(text(name).strip(), DecimalMark.POINT);
        return numbers.getOrDefault(name, plain == null ? new double[0] : new double[] {Double.parseDouble(plain)});
    }

    double number(String name, double absent) {
        double[] values = numbers(name);
        return values.length == 0 ? absent : values[0];
    }

    boolean hasFloats(String... names) {
        return Arrays.stream(names).anyMatch(floats::contains);
    }
}
