package io.farside.ingest.sensor;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;

/** Reads a definition's times as whole nanoseconds, and writes them back. */
public final class Durations {

    private static final BigDecimal YEAR =
            BigDecimal.valueOf(Duration.ofDays(366).toNanos());

    private Durations() {}

    public static long nanos(String what, String text) {
        BigDecimal nanos = Dimension.TIME.exactly(what, text).movePointRight(9);
        if (nanos.signum() < 0 || nanos.compareTo(YEAR) > 0) {
            throw new InvalidInputException(what + " must be from zero to a year, not " + Excerpt.setting(text) + ".");
        }
        return nanos.setScale(0, RoundingMode.HALF_EVEN).longValueExact();
    }

    public static String seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString() + "s";
    }
}
