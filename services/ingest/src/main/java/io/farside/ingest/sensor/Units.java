package io.farside.ingest.sensor;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a definition's numbers and times in decimal arithmetic, so that ten windows of 0.1s are exactly a second. */
public final class Units {
    private static final Pattern QUANTITY = Pattern.compile("([-+.\\d]{1,40}(?:[eE][-+]?\\d{1,2})?)\\s*(\\p{L}*)");
    private static final Map<String, String> NANOSECONDS = Map.of(
            "", "1e9", "d", "86400e9", "h", "3600e9", "min", "60e9", "s", "1e9", "ms", "1e6", "us", "1e3", "ns", "1");
    private static final BigDecimal YEAR =
            BigDecimal.valueOf(Duration.ofDays(366).toNanos());

    private Units() {}

    static double number(String what, String text) {
        return read(what, text, Map.of("", "1"), "a number").doubleValue();
    }

    public static long nanos(String what, String text) {
        BigDecimal nanos = read(what, text, NANOSECONDS, "a time, such as 500ms or 10min");
        if (nanos.signum() < 0 || nanos.compareTo(YEAR) > 0) {
            throw new InvalidInputException(what + " must be from zero to a year, not " + Excerpt.setting(text) + ".");
        }
        return nanos.setScale(0, RoundingMode.HALF_EVEN).longValueExact();
    }

    public static String seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString() + "s";
    }

    private static BigDecimal read(String what, String text, Map<String, String> units, String expected) {
        String refusal = what + " must be " + expected + ", not " + Excerpt.setting(text) + ".";
        Matcher quantity = QUANTITY.matcher(text.strip().replace('−', '-').replaceAll("[µμ]", "u"));
        String size = quantity.matches() ? units.get(quantity.group(2)) : null;
        if (size == null) {
            throw new InvalidInputException(refusal);
        }
        try {
            return new BigDecimal(quantity.group(1)).multiply(new BigDecimal(size));
        } catch (NumberFormatException e) {
            throw new InvalidInputException(refusal, e);
        }
    }
}
