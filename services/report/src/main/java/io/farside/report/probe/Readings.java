package io.farside.report.probe;

import static java.util.Objects.requireNonNullElse;

import io.farside.events.v1.ProbeDefinition;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.internal.engine.HistoryResult;
import io.farside.solver.internal.engine.Result;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The probes' readings in one solved result, from which those of the next follow. A result's document reads as one.
 *
 * @param warming whether it was a history with too few readings for an estimate
 */
public record Readings(
        List<ProbeReading> probes,
        boolean warming,
        @Nullable Progress progress) {
    public static final Readings NONE = new Readings(List.of(), false, null);

    private static final String REPLAYED = "The frame was replayed, so it does not show how things stand now.";

    /**
     * How far a history has been judged, in nanoseconds since 1970.
     *
     * @param revision of the definition, since a new one starts the estimate afresh
     * @param alerted by probe, the time of its last reading in alert
     */
    record Progress(String revision, long judged, Map<String, Long> alerted) {}

    public Readings {
        probes = requireNonNullElse(probes, List.of());
    }

    /** Judges a result. One that was replayed cannot end an alert. */
    public Readings next(StreamDefinition stream, Result result, boolean replayed) {
        // A stream that does not learn solves each log on its own, whatever its times.
        Progress before = progress != null
                        && stream.getLearn()
                        && !replayed
                        && progress.revision().equals(stream.getRevision())
                ? progress
                : new Progress(stream.getRevision(), Long.MIN_VALUE, Map.of());
        List<ProbeReading> readings = stream.getProbesList().stream()
                .map(probe -> read(probe, result, before, replayed))
                .toList();
        if (!(result instanceof HistoryResult history)) {
            return new Readings(readings, false, null);
        }
        if (history.running().isEmpty()) {
            return new Readings(readings, true, before);
        }
        long judged = history.instants()[history.running().getAsInt()];
        Map<String, Long> alerted = new HashMap<>(before.alerted());
        readings.stream()
                .filter(reading -> reading.state() == ProbeState.ALERT)
                .forEach(reading -> alerted.put(reading.name(), judged));
        return new Readings(readings, false, new Progress(stream.getRevision(), judged, alerted));
    }

    /** What a frame that failed shows. */
    public List<ProbeReading> failed(StreamDefinition stream, String reason) {
        return stream.getProbesList().stream()
                .map(probe -> last(probe).blank(reason, null))
                .toList();
    }

    Optional<ProbeReading> find(ProbeReading probe) {
        return probes.stream().filter(probe::matches).findFirst();
    }

    Readings doubting(String name, String reason) {
        List<ProbeReading> doubted = probes.stream()
                .map(reading -> reading.name().equals(name) ? reading.doubted(reason) : reading)
                .toList();
        return new Readings(doubted, warming, progress);
    }

    private ProbeReading last(ProbeDefinition probe) {
        ProbeReading unread = ProbeReading.unread(probe);
        return find(unread).orElse(unread);
    }

    private ProbeReading read(ProbeDefinition probe, Result result, Progress before, boolean replayed) {
        ProbeReading last = last(probe);
        try {
            Probe place = Probe.parse(
                    probe.getStatistic().isEmpty() ? "mean" : probe.getStatistic(), probe.getFrom(), probe.getTo());
            Reading now = result.read(place);
            if (!Double.isFinite(now.value()) || !Double.isFinite(now.standardDeviation())) {
                throw new InvalidInputException("The result has no finite value there.");
            }
            if (!probe.hasLimit()) {
                return last.next(probe, now, Optional.empty(), result.blindness(place, Double.POSITIVE_INFINITY, true));
            }
            ProbeDefinition.Limit limit = probe.getLimit();
            long alerted = before.alerted().getOrDefault(probe.getName(), Long.MIN_VALUE);
            Optional<Peak> peak = result instanceof HistoryResult history
                    ? Optional.of(Peak.of(history, limit, before.judged(), alerted))
                    : Optional.empty();
            Optional<String> blindness = replayed && last.raised()
                    ? Optional.of(REPLAYED)
                    : result.blindness(place, limit.getValue(), limit.getAbove());
            return last.next(probe, now, peak, blindness);
        } catch (InvalidInputException e) {
            return last.blank(String.valueOf(e.getMessage()), e.getMessage());
        }
    }
}
