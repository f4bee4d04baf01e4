package io.farside.report.store;

import io.farside.events.v1.SurfaceRevision;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A hidden surface at one time.
 *
 * @param time in nanoseconds since 1970
 * @param flux NaN, as is its deviation, where no conductivity was given
 */
public record SurfacePoint(long time, double value, double sd, double flux, double fluxSd) {
    /** Before this, a time can only be that of a log which counts from its own zero. */
    private static final Instant FIRST_DATE = Instant.parse("1971-01-01T00:00:00Z");

    public static SurfacePoint of(SurfaceRevision revision, int index) {
        boolean withFlux = revision.getFluxesCount() > 0;
        return new SurfacePoint(
                revision.getTimes(index),
                revision.getValues(index),
                revision.getDeviations(index),
                withFlux ? revision.getFluxes(index) : Double.NaN,
                withFlux ? revision.getFluxDeviations(index) : Double.NaN);
    }

    public static List<SurfacePoint> allOf(SurfaceRevision revision) {
        return IntStream.range(0, revision.getTimesCount())
                .mapToObj(index -> of(revision, index))
                .toList();
    }

    public static BigDecimal seconds(long time) {
        return BigDecimal.valueOf(time, 9).stripTrailingZeros();
    }

    /** ISO 8601, or elapsed seconds. */
    public static String spell(long time) {
        Instant instant = Instant.EPOCH.plusNanos(time);
        return instant.isBefore(FIRST_DATE) ? seconds(time).toPlainString() : instant.toString();
    }
}
