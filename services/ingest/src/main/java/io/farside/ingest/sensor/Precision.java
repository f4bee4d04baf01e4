package io.farside.ingest.sensor;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;

/** How the times of a body of line protocol are counted. */
public interface Precision {
    Stamp stamp(BigDecimal count);

    /** By its name in InfluxDB 1 or 3, none of which means something else in the other. */
    static Precision named(String name) {
        return switch (name) {
            case "n", "ns", "nanosecond" -> EpochUnit.NS;
            case "u", "µ", "us", "microsecond" -> EpochUnit.US;
            case "ms", "millisecond" -> EpochUnit.MS;
            case "s", "second" -> EpochUnit.S;
            case "m" -> count -> EpochUnit.S.stamp(count.multiply(BigDecimal.valueOf(60)));
            case "h" -> count -> EpochUnit.S.stamp(count.multiply(BigDecimal.valueOf(3600)));
            case "auto" -> count -> EpochUnit.bySize(count).stamp(count);
            default ->
                throw new InvalidInputException(
                        "'precision' must be ns, us, ms, s, m, h or auto, not " + Excerpt.setting(name) + ".");
        };
    }
}
