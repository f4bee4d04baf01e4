package io.farside.ingest.sensor;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import io.farside.solver.internal.options.Unit;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;

/** The units in which a device can count time since 1970. */
public enum EpochUnit {
    S,
    MS,
    US,
    NS;

    /** Seconds reach it in 2128, and milliseconds passed it in February 1970. */
    private static final double MOST_SECONDS = 5e9;

    private final int digitsToNanos =
            9 - Unit.ofSymbol(symbol()).orElseThrow().size().scale();

    public static EpochUnit named(String what, String symbol) {
        return Arrays.stream(values())
                .filter(unit -> unit.symbol().equals(symbol))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        what + " must be s, ms, us or ns, not " + Excerpt.setting(symbol) + "."));
    }

    /** The one in which the count is a time of our era. */
    public static EpochUnit bySize(BigDecimal count) {
        for (EpochUnit unit : values()) {
            if (count.doubleValue() < MOST_SECONDS * Math.pow(10, 9 - unit.digitsToNanos)) {
                return unit;
            }
        }
        return NS;
    }

    public String symbol() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Stops at the ends of a long, which lie centuries from any believable time. */
    long toNanos(BigDecimal count) {
        double roughly = count.doubleValue() * Math.pow(10, digitsToNanos);
        return Math.abs(roughly) > 9e18 || Math.abs(roughly) < 1
                ? (long) roughly
                : count.movePointRight(digitsToNanos).longValue();
    }
}
