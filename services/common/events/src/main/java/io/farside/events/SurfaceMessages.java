package io.farside.events;

import static io.farside.events.Doubles.list;

import io.farside.events.v1.SurfaceRevision;
import io.farside.solver.HistorySummary;
import io.farside.solver.SurfaceHistory;
import java.util.Optional;

/** A sideways-heat stream's results as Protobuf. */
public final class SurfaceMessages {
    private SurfaceMessages() {}

    /** {@code origin} is in nanoseconds since 1970, and the other times in seconds from it. */
    public static SurfaceRevision encode(Optional<SurfaceHistory> revised, long origin, double until, double delay) {
        SurfaceRevision.Builder message = SurfaceRevision.newBuilder()
                .setUntil(origin + Math.round(until * 1e9))
                .setDelay(delay);
        revised.ifPresent(history -> {
            for (double time : history.times()) {
                message.addTimes(origin + Math.round(time * 1e9));
            }
            message.addAllValues(list(history.temperature().values()))
                    .addAllDeviations(list(history.temperature().deviations()))
                    .setSummary(encode(history.summary()));
            history.flux()
                    .ifPresent(flux ->
                            message.addAllFluxes(list(flux.values())).addAllFluxDeviations(list(flux.deviations())));
        });
        return message.build();
    }

    private static SurfaceRevision.Summary encode(HistorySummary summary) {
        return SurfaceRevision.Summary.newBuilder()
                .setResolution(summary.resolution())
                .setMisfit(summary.misfit())
                .setUncertainty(summary.uncertainty())
                .addAllInputs(summary.inputs().stream()
                        .map(SolutionMessages::encodeInput)
                        .toList())
                .addAllOffsets(summary.offsets())
                .addAllWarnings(FrameMessages.encodeWarnings(summary.warnings()))
                .build();
    }

    public static HistorySummary decode(SurfaceRevision.Summary message) {
        return new HistorySummary(
                message.getResolution(),
                message.getMisfit(),
                message.getUncertainty(),
                message.getInputsList().stream()
                        .map(SolutionMessages::decodeInput)
                        .toList(),
                message.getOffsetsList(),
                FrameMessages.decodeWarnings(message.getWarningsList()));
    }
}
