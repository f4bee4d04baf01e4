package io.farside.ingest.inlet;

import io.farside.ingest.sensor.EpochUnit;
import io.farside.ingest.sensor.Stamp;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;

/** How the times of a body of line protocol are counted. */
public interface Precision {
    Stamp stamp(BigDecimal count);

    static Precision of(EpochUnit stated) {
        return count -> new Stamp.Counted(count, stated, unit -> "Send it with precision=" + unit.symbol());
    }

    /** By its name in InfluxDB 1 or 3, none of which means something else in the other. */
    static Precision named(String name) {
        return switch (name) {
            case "n", "ns", "nanosecond" -> of(EpochUnit.NS);
            case "u", "µ", "us", "microsecond" -> of(EpochUnit.US);
            case "ms", "millisecond" -> of(EpochUnit.MS);
            case "s", "second" -> of(EpochUnit.S);
            case "m" -> count -> of(EpochUnit.S).stamp(count.multiply(BigDecimal.valueOf(60)));
            case "h" -> count -> of(EpochUnit.S).stamp(count.multiply(BigDecimal.valueOf(3600)));
            case "auto" -> count -> of(EpochUnit.bySize(count)).stamp(count);
            default ->
                throw new InvalidInputException(
                        "'precision' must be ns, us, ms, s, m, h or auto, not " + Excerpt.setting(name) + ".");
        };
    }
}
