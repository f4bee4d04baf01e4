package io.farside.report.store;

import io.farside.events.v1.SurfaceRevision;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A hidden surface at one time.
 *
 * @param time in nanoseconds since 1970
 * @param flux NaN, as is its deviation, where no conductivity was given
 */
public record SurfacePoint(long time, double value, double sd, double flux, double fluxSd) {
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
}
