package io.farside.report.probe;

import java.math.BigDecimal;
import java.time.Instant;

/** Writes the times of a history, which are in nanoseconds since 1970. */
public final class HistoryTimes {
    /** Before this, a time can only be that of a log which counts from its own zero. */
    private static final Instant FIRST_DATE = Instant.parse("1971-01-01T00:00:00Z");

    private HistoryTimes() {}

    public static BigDecimal seconds(long time) {
        return BigDecimal.valueOf(time, 9).stripTrailingZeros();
    }

    /** ISO 8601, or elapsed seconds. */
    public static String spell(long time) {
        Instant instant = Instant.EPOCH.plusNanos(time);
        return instant.isBefore(FIRST_DATE) ? seconds(time).toPlainString() : instant.toString();
    }
}
