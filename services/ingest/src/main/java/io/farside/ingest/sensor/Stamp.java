package io.farside.ingest.sensor;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.function.Function;

/** When a device says that it took a reading. */
public sealed interface Stamp {
    long NANOS_PER_SECOND = 1_000_000_000;

    /** The device gave no time. */
    Stamp ON_ARRIVAL = new Relative(0);

    /** In nanoseconds since 1970, as is the time at which the reading was received. */
    long nanos(long received);

    static long now() {
        return new At(Instant.now()).nanos(0);
    }

    static Instant instant(long nanos) {
        return Instant.EPOCH.plusNanos(nanos);
    }

    /** Seconds from the time of arrival, as SenML allows. */
    record Relative(double seconds) implements Stamp {
        @Override
        public long nanos(long received) {
            return received + (long) (Math.max(seconds, -1e9) * NANOS_PER_SECOND);
        }
    }

    /** A time that could not be read, which matters only to a sensor that goes by its device's clock. */
    record Unreadable(String cause) implements Stamp {
        @Override
        public long nanos(long received) {
            return received;
        }
    }

    record At(Instant instant) implements Stamp {
        @Override
        public long nanos(long received) {
            return EpochUnit.S.toNanos(
                    BigDecimal.valueOf(instant.getEpochSecond()).add(BigDecimal.valueOf(instant.getNano(), 9)));
        }
    }

    /**
     * A count since 1970.
     *
     * @param remedy tells the user how to state another unit
     */
    record Counted(BigDecimal count, EpochUnit unit, Function<EpochUnit, String> remedy) implements Stamp {
        @Override
        public long nanos(long received) {
            return unit.toNanos(count);
        }
    }
}
