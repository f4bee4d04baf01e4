package io.farside.formats.field;

import io.farside.formats.io.Numbers;
import io.farside.formats.io.SampleType;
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
public record Attributes(Map<String, String> texts, Map<String, double[]> numbers, Set<String> floats) {
    public static final Attributes NONE = new Attributes(Map.of(), Map.of(), Set.of());

    private static final int MAX_NUMBERS = 1024;

    /** Empty, for a reader to add to. */
    public Attributes() {
        this(new TreeMap<>(), new TreeMap<>(), new HashSet<>());
    }

    public void add(String name, SampleType type, ByteBuffer body) {
        numbers.put(name, type.read(body, Math.min(MAX_NUMBERS, body.remaining() / type.size())));
        if (type.kind() == 'f') {
            floats.add(name);
        }
    }

    /** Sorted, so that the same result is always the same bytes. */
    public static Attributes of(Map<String, String> texts, Map<String, double[]> numbers) {
        return new Attributes(new TreeMap<>(texts), new TreeMap<>(numbers), Set.copyOf(numbers.keySet()));
    }

    /** The first of these that is present, or an empty text. */
    public String text(String... names) {
        return Arrays.stream(names)
                .map(texts::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    /** Some programs write numbers as text. */
    public double[] numbers(String name) {
        String plain = Numbers.plain(text(name).strip());
        return numbers.getOrDefault(name, plain == null ? new double[0] : new double[] {Double.parseDouble(plain)});
    }

    public double number(String name, double absent) {
        double[] values = numbers(name);
        return values.length == 0 ? absent : values[0];
    }

    public boolean hasFloats(String... names) {
        return Arrays.stream(names).anyMatch(floats::contains);
    }
}
