package io.farside.ingest.sensor;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Reads a sensor's value from text. */
public final class Values {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    private static final Pattern NO_NUMBER = Pattern.compile("(?i)[-+]?(nan|inf|infinity)|null");

    private Values() {}

    /** NaN for the words by which devices report a failed measurement, and empty for any other text. */
    public static OptionalDouble parse(String text) {
        String bare = text.strip();
        if (NUMBER.matcher(bare).matches()) {
            return OptionalDouble.of(Double.parseDouble(bare));
        }
        return NO_NUMBER.matcher(bare).matches() ? OptionalDouble.of(Double.NaN) : OptionalDouble.empty();
    }
}
