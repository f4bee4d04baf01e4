package io.farside.ingest.window;

import io.farside.events.v1.Reading;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorStateOrBuilder;
import io.farside.events.v1.Trace;
import io.farside.events.v1.TraceOrBuilder;
import io.farside.ingest.sensor.SensorStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Follows each sensor from one closed window to the next, to leave out those that are frozen and to fill in those whose
 * last reading still stands. It goes by the readings' own times, so a replay gives the same frames.
 */
final class Traces {
    /** Enough values to judge a sensor's noise by, and few enough to keep for thousands of sensors. */
    private static final int REMEMBERED = 28;

    /** To forget one at a time would copy the rest in every window. */
    private static final int FORGOTTEN_AT_ONCE = 8;

    /** A lead of less delays an alert no more than the pipeline itself may. */
    private static final long HARMLESS_LEAD = Duration.ofSeconds(5).toNanos();

    private final SensorStream stream;
    private final Ledger ledger;
    private final Neighbourhood neighbourhood;

    Traces(SensorStream stream, Ledger ledger) {
        this.stream = stream;
        this.ledger = ledger;
        this.neighbourhood = new Neighbourhood(stream);
    }

    static double latest(TraceOrBuilder trace) {
        return trace.getRecent(trace.getRecentCount() - 1);
    }

    /**
     * The window as its frame takes it, unless it holds no news.
     *
     * @param raw oldest first, with NaN where a sensor failed
     */
    Optional<ClosedWindow> close(long start, long end, List<Reading> raw) {
        Map<String, List<Reading>> bySensor = raw.stream().collect(Collectors.groupingBy(Reading::getSensor));
        List<Reading> measured = raw.stream()
                .filter(reading -> !Double.isNaN(reading.getValue()))
                .toList();
        if (measured.isEmpty() && bySensor.keySet().stream().noneMatch(id -> stands(id, start))) {
            return Optional.empty();
        }
        Set<String> changed = new HashSet<>();
        Set<String> present = new HashSet<>();
        for (Reading reading : measured) {
            TraceOrBuilder trace = trace(reading.getSensor());
            present.add(reading.getSensor());
            if (trace.getRecentCount() == 0 || latest(trace) != reading.getValue()) {
                changed.add(reading.getSensor());
            }
        }
        List<Sensor> unchanged = stream.setup().getSensorsList().stream()
                .filter(sensor -> !changed.contains(sensor.getId()))
                .toList();
        unchanged.forEach(this::noteNeighbours);
        bySensor.forEach(this::advance);

        Set<String> lost = unchanged.stream()
                .map(Sensor::getId)
                .filter(id -> !present.contains(id) && !stands(id, start))
                .collect(Collectors.toSet());
        List<Sensor> still = unchanged.stream()
                .filter(sensor -> !lost.contains(sensor.getId())
                        && !stream.screening(sensor.getId()).getSteady())
                .toList();
        Set<String> frozen = new FreezeCheck(stream, ledger, neighbourhood).frozen(still, lost);
        return Optional.of(window(start, end, measured, present, frozen));
    }

    private ClosedWindow window(long start, long end, List<Reading> measured, Set<String> present, Set<String> frozen) {
        List<Reading> used = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        List<String> early = new ArrayList<>();
        long stands = Long.MAX_VALUE;
        for (Sensor sensor : stream.setup().getSensorsList()) {
            String id = sensor.getId();
            boolean isFrozen = frozen.contains(id);
            boolean held = !present.contains(id) && stands(id, start) && !isFrozen;
            if (held) {
                used.add(stream.calibrate(Reading.newBuilder()
                        .setSensor(id)
                        .setTime(measured.isEmpty() ? start : measured.get(0).getTime())
                        .setValue(latest(trace(id)))
                        .build()));
            }
            if (stream.hold(id) > 0 && (present.contains(id) || trace(id).getUnbroken() > 0)) {
                ledger.changeTrace(id)
                        .setUnbroken(present.contains(id) ? trace(id).getUnbroken() + 1 : 0);
            }
            if (present.contains(id) && isAhead(ledger.sensor(id))) {
                early.add(id);
            }
            if (isFrozen) {
                leftOut.add(id);
            } else if (held || present.contains(id)) {
                stands = Math.min(stands, Math.max(0, trace(id).getTime() + stream.hold(id) - end));
            }
            ledger.setPart(id, !present.contains(id) && !held && !isFrozen, isFrozen, held);
        }
        measured.stream()
                .filter(reading -> !frozen.contains(reading.getSensor()))
                .forEach(reading -> used.add(stream.calibrate(reading)));
        return new ClosedWindow(start, used, measured.size(), leftOut, early, used.isEmpty() ? 0 : stands);
    }

    /** After a flush, no reading has waited. */
    private boolean isAhead(SensorStateOrBuilder sensor) {
        return sensor.getLast().getTime() - sensor.getReceived()
                        > Math.max(
                                HARMLESS_LEAD,
                                stream.setup().getWindowNanos() + stream.setup().getGraceNanos())
                && sensor.getReceived() > ledger.assembly().getFlushed();
    }

    private boolean stands(String id, long start) {
        long hold = stream.hold(id);
        return hold > 0 && trace(id).getTime() > 0 && trace(id).getTime() + hold >= start;
    }

    /** When a sensor first fails to change, the neighbours' values are still those of its last change. */
    private void noteNeighbours(Sensor sensor) {
        if (trace(sensor.getId()).getStill() || trace(sensor.getId()).getRecentCount() == 0) {
            return;
        }
        Trace.Builder trace = ledger.changeTrace(sensor.getId()).setStill(true);
        for (Sensor neighbour : neighbourhood.of(sensor)) {
            SensorStateOrBuilder other = ledger.sensor(neighbour.getId());
            if (!other.getMissed()
                    && !other.getFrozen()
                    && other.getTraceOrBuilder().getRecentCount() > 0) {
                trace.putNeighbours(neighbour.getId(), latest(other.getTraceOrBuilder()));
            }
        }
    }

    private void advance(String id, List<Reading> readings) {
        Trace.Builder trace = ledger.changeTrace(id);
        Reading last = readings.get(readings.size() - 1);
        trace.setTime(Double.isNaN(last.getValue()) ? 0 : last.getTime());
        double value = trace.getRecentCount() == 0 ? Double.NaN : latest(trace);
        int measured = 0;
        int changes = 0;
        for (Reading reading : readings) {
            if (!Double.isNaN(reading.getValue())) {
                measured++;
                changes += reading.getValue() == value ? 0 : 1;
                value = reading.getValue();
            }
        }
        if (changes == 0) {
            trace.setRepeats(trace.getRepeats() + Math.min(measured, 1))
                    .setMissedChanges(trace.getMissedChanges() + Math.min(measured, trace.getChanges()));
            return;
        }
        // Repeats that ended by themselves are this sensor's habit.
        if (trace.getRepeats() > 0 && !ledger.sensor(id).getFrozen()) {
            trace.addAllRecent(Collections.nCopies(Math.min(trace.getRepeats(), REMEMBERED), latest(trace)));
        }
        trace.addRecent(value).setChanges(changes);
        if (trace.getStill()) {
            trace.clearMissedChanges().clearRepeats().clearStill().clearNeighbours();
        }
        int count = trace.getRecentCount();
        if (count >= REMEMBERED + FORGOTTEN_AT_ONCE) {
            List<Double> kept = List.copyOf(trace.getRecentList().subList(count - REMEMBERED, count));
            trace.clearRecent().addAllRecent(kept);
        }
    }

    private TraceOrBuilder trace(String id) {
        return ledger.sensor(id).getTraceOrBuilder();
    }
}
