package io.farside.ingest.window;

import io.farside.events.v1.AssemblyState;
import io.farside.events.v1.Outcome;
import io.farside.events.v1.Reading;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.Rejection;
import io.farside.events.v1.SensorStateOrBuilder;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.Stamp;
import io.farside.solver.internal.options.Excerpt;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Sorts one stream's readings into windows of event time, and decides when each is closed.
 *
 * <p>The stream's time is the one that more than half of its reporting sensors have reached, and is never later than
 * the time of arrival. So neither a few wild clocks nor any number of fast ones can make the other sensors late.
 */
public final class Windows {
    public static final int MOST_HELD = 200_000;

    private static final long LEAST_PATIENCE = Duration.ofSeconds(2).toNanos();

    private final Ledger ledger;
    private final AssemblyState.Builder state;
    private final HeldReadings held;
    private SensorStream stream;

    Windows(SensorStream stream, Ledger ledger, HeldReadings held) {
        this.stream = stream;
        this.ledger = ledger;
        this.state = ledger.assembly();
        this.held = held;
    }

    SensorStream stream() {
        return stream;
    }

    /** Returns whether the revision is new. Readings that wait are kept, and fall into its windows. */
    boolean redefine(SensorStream latest) {
        boolean revised =
                !latest.definition().getRevision().equals(stream.definition().getRevision());
        stream = latest;
        return revised;
    }

    /** How long sensors are waited for by the wall clock, in nanoseconds. */
    long patience() {
        return Math.max(LEAST_PATIENCE, width() + grace());
    }

    void add(ReadingBatch batch) {
        long received = batch.getReceived();
        batch.getRejectionsList().forEach(ledger::reject);
        for (Reading reading : batch.getReadingsList()) {
            admit(reading, received);
        }
        if (batch.getFlush()) {
            closeWindowsOfReadingsBefore(Long.MAX_VALUE);
            state.setFlushed(Math.max(state.getFlushed(), received));
        } else if (!batch.getContinued() && held.size() > 0) {
            closeWindowsOfReadingsBefore(startOf(Math.min(majorityTime(true), received) - grace()));
        }
    }

    /** No reading has come for a while. Windows that only a clock far ahead of the rest has opened stay open. */
    void fallSilent(long now) {
        state.setSilent(true);
        if (held.size() > 0) {
            closeWindowsOfReadingsBefore(Math.min(horizon(), startOf(now - grace())));
        }
    }

    boolean isOverfull() {
        return held.size() > MOST_HELD;
    }

    boolean hasClosed() {
        return held.oldestTime() < state.getClosedUntil();
    }

    /** The oldest closed window that has not been taken yet. */
    Optional<ClosedWindow> takeClosed() {
        if (isOverfull() && !hasClosed()) {
            makeRoom();
        }
        while (hasClosed()) {
            // A window that a redefinition has cut short keeps a start of its own, which becomes a frame's id.
            long start = Math.max(startOf(held.oldestTime()), state.getHandledUntil());
            long end = Math.min(startOf(start) + width(), state.getClosedUntil());
            List<Reading> readings = new ArrayList<>();
            while (held.oldestTime() < end) {
                Reading raw = held.takeOldest();
                if (stream.has(raw.getSensor())) {
                    readings.add(stream.calibrate(raw));
                } else {
                    String cause = "was waiting when the sensor was removed";
                    reject(Outcome.UNKNOWN_SENSOR, raw, state.getLastHeard(), cause);
                }
            }
            state.setHandledUntil(end);
            if (!readings.isEmpty()) {
                Set<String> present = readings.stream().map(Reading::getSensor).collect(Collectors.toSet());
                stream.setup()
                        .getSensorsList()
                        .forEach(sensor -> ledger.setMissed(sensor.getId(), !present.contains(sensor.getId())));
                state.setWindows(state.getWindows() + 1);
                return Optional.of(new ClosedWindow(start, readings));
            }
        }
        return Optional.empty();
    }

    private void admit(Reading reading, long received) {
        boolean repeatsLast = reading.getTime()
                == ledger.sensor(reading.getSensor()).getLast().getTime();
        boolean late = reading.getTime() < state.getClosedUntil();
        if (!stream.has(reading.getSensor())) {
            reject(Outcome.UNKNOWN_SENSOR, reading, received, "came after the sensor was removed");
        } else if (late && !repeatsLast) {
            String cause = "came when the windows up to " + Stamp.instant(state.getClosedUntil())
                    + " were closed. Raise grace, or check the device's clock";
            reject(Outcome.LATE, reading, received, cause);
        } else if (late || !held.add(reading)) {
            reject(Outcome.DUPLICATE, reading, received, "came twice. The first one stands");
        } else {
            if (received - state.getLastHeard() > patience()) {
                state.setAwakeSince(received);
            }
            state.setLastHeard(Math.max(state.getLastHeard(), received)).setSilent(false);
            ledger.use(reading, received);
        }
    }

    /**
     * The time that more than half of the reporting sensors have reached.
     *
     * @param waiting whether to count, for a while after a silence, the sensors that have yet to report again
     */
    private long majorityTime(boolean waiting) {
        long since = state.getLastHeard() - patience();
        boolean everyone = waiting && state.getAwakeSince() >= since;
        long[] times = stream.setup().getSensorsList().stream()
                .map(sensor -> ledger.sensor(sensor.getId()))
                .filter(sensor -> everyone || sensor.getReceived() >= since)
                .map(SensorStateOrBuilder::getLast)
                .mapToLong(Reading::getTime)
                .sorted()
                .toArray();
        return times.length == 0 ? 0 : times[(times.length - 1) / 2];
    }

    /** Beyond this, a reading is further ahead of most sensors than disorder can explain. */
    private long horizon() {
        return startOf(majorityTime(false) + grace()) + 2 * width();
    }

    /** Only as far as there are readings, so that data which fills a gap is not late for no reason. */
    private void closeWindowsOfReadingsBefore(long limit) {
        long newest = held.newestTimeBefore(limit);
        if (newest >= state.getClosedUntil() && newest > 0) {
            state.setClosedUntil(startOf(newest) + width());
        }
    }

    private void makeRoom() {
        long horizon = horizon();
        while (isOverfull() && held.newestTimeBefore(Long.MAX_VALUE) >= horizon) {
            String cause = "was far ahead of most sensors when " + MOST_HELD + " readings were waiting";
            reject(Outcome.OVERFLOW, held.takeNewest(), state.getLastHeard(), cause);
        }
        if (isOverfull()) {
            closeWindowsOfReadingsBefore(held.oldestTime() + 1);
        }
    }

    private void reject(Outcome outcome, Reading reading, long received, String cause) {
        ledger.reject(Rejection.newBuilder()
                .setOutcome(outcome)
                .setSensor(stream.has(reading.getSensor()) ? reading.getSensor() : "")
                .setCount(1)
                .setReceived(received)
                .setCause("The reading of sensor " + Excerpt.setting(reading.getSensor()) + " for "
                        + Stamp.instant(reading.getTime()) + " " + cause)
                .build());
    }

    private long startOf(long time) {
        return time - Math.floorMod(time, width());
    }

    private long width() {
        return stream.setup().getWindowNanos();
    }

    private long grace() {
        return stream.setup().getGraceNanos();
    }
}
