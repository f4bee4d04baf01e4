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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Sorts one stream's readings into windows of event time, and decides when each is closed. */
public final class Windows {
    public static final int MOST_HELD = 200_000;

    private static final String TWICE = "came twice. The first one stands";

    private final Ledger ledger;
    private final AssemblyState.Builder state;
    private final HeldReadings held;
    private SensorStream stream;
    private StreamTime time;
    private Traces traces;

    Windows(SensorStream stream, Ledger ledger, HeldReadings held) {
        this.stream = stream;
        this.ledger = ledger;
        this.state = ledger.assembly();
        this.held = held;
        this.time = new StreamTime(stream, ledger);
        this.traces = new Traces(stream, ledger);
    }

    SensorStream stream() {
        return stream;
    }

    /** Returns whether the revision is new. Readings that wait are kept, and fall into its windows. */
    boolean redefine(SensorStream latest) {
        boolean revised =
                !latest.definition().getRevision().equals(stream.definition().getRevision());
        if (revised) {
            stream = latest;
            time = new StreamTime(latest, ledger);
            traces = new Traces(latest, ledger);
        }
        return revised;
    }

    /** How long sensors are waited for by the wall clock, in nanoseconds. */
    long patience() {
        return time.patience();
    }

    void add(ReadingBatch batch) {
        long received = batch.getReceived();
        batch.getRejectionsList().forEach(ledger::reject);
        for (Reading reading : batch.getReadingsList()) {
            admit(reading, received);
        }
        batch.getFailuresList().forEach(failure -> fail(failure, received));
        if (batch.getFlush()) {
            closeWindowsOfReadingsBefore(Long.MAX_VALUE);
            state.setFlushed(Math.max(state.getFlushed(), received));
        } else if (!batch.getContinued() && held.size() > 0) {
            closeUnlessBehind(time.startOf(Math.min(time.majority(true), received) - time.grace()), received);
        }
    }

    /** No reading has come for a while. Windows that only a clock far ahead of the rest has opened stay open. */
    void fallSilent(long now) {
        state.setSilent(true);
        if (held.size() > 0) {
            closeUnlessBehind(Math.min(time.horizon(), time.startOf(now - time.grace())), now);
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
            long start = Math.max(time.startOf(held.oldestTime()), state.getHandledUntil());
            long end = Math.min(time.startOf(start) + time.width(), state.getClosedUntil());
            List<Reading> readings = new ArrayList<>();
            while (held.oldestTime() < end) {
                Reading raw = held.takeOldest();
                if (stream.has(raw.getSensor())) {
                    readings.add(raw);
                } else if (!Double.isNaN(raw.getValue())) {
                    String cause = "was waiting when the sensor was removed";
                    reject(Outcome.UNKNOWN_SENSOR, raw, state.getLastHeard(), cause);
                }
            }
            state.setHandledUntil(end);
            Optional<ClosedWindow> window = traces.close(start, end, readings);
            if (window.isPresent()) {
                state.setWindows(state.getWindows() + 1);
                return window;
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
            SensorStateOrBuilder sensor = ledger.sensor(reading.getSensor());
            if (sensor.getStandsUntil() > 0
                    && reading.getTime() > sensor.getLast().getTime()) {
                // It has moved on from the reading that stands, and will not say so again.
                fail(reading, received);
            }
        } else if (late) {
            reject(Outcome.DUPLICATE, reading, received, TWICE);
        } else {
            ReadingScreen.check(reading, stream, ledger)
                    .ifPresentOrElse(
                            fault -> {
                                reject(fault.outcome(), reading, received, fault.cause());
                                fail(reading, received);
                            },
                            () -> keep(reading, received));
        }
    }

    private void keep(Reading reading, long received) {
        if (held.add(reading)) {
            hear(received);
            if (received - reading.getTime() > patience()) {
                state.setBacklogUntil(Math.max(state.getBacklogUntil(), reading.getTime()));
            }
            ledger.use(reading, received, stream.hold(reading.getSensor()));
        } else {
            reject(Outcome.DUPLICATE, reading, received, TWICE);
        }
    }

    /** Where a last reading would stand on, a mark in the window ends it. */
    private void fail(Reading reading, long received) {
        if (!stream.has(reading.getSensor())) {
            return;
        }
        SensorStateOrBuilder sensor = ledger.sensor(reading.getSensor());
        long time = Math.max(reading.getTime(), state.getClosedUntil());
        boolean outdated =
                time > reading.getTime() && reading.getTime() < sensor.getLast().getTime();
        if (stream.hold(reading.getSensor()) > 0 && sensor.hasLast() && !outdated) {
            // In an open window even if the news is late, and just after a reading of the same time.
            Reading mark =
                    reading.toBuilder().setTime(time + 1).setValue(Double.NaN).build();
            held.add(mark);
            hear(received);
            ledger.fail(mark, received);
        } else {
            ledger.fail(reading, received);
        }
    }

    private void hear(long received) {
        if (received - state.getLastHeard() > patience()) {
            state.setAwakeSince(received);
        }
        state.setLastHeard(Math.max(state.getLastHeard(), received)).setSilent(false);
    }

    private void closeUnlessBehind(long limit, long now) {
        long newest = held.newestTimeBefore(limit);
        if (newest >= state.getClosedUntil() && newest > 0) {
            closeWindowsOfReadingsBefore(Math.min(limit, time.afterBacklog(held.oldestTime(), newest, now)));
        }
    }

    /** Only as far as there are readings, so that data which fills a gap is not late for no reason. */
    private void closeWindowsOfReadingsBefore(long limit) {
        long newest = held.newestTimeBefore(limit);
        if (newest >= state.getClosedUntil() && newest > 0) {
            state.setClosedUntil(time.startOf(newest) + time.width());
        }
    }

    private void makeRoom() {
        long horizon = time.horizon();
        while (isOverfull() && held.newestTimeBefore(Long.MAX_VALUE) >= horizon) {
            String cause = "was far ahead of most sensors when " + MOST_HELD + " readings were waiting";
            Reading newest = held.takeNewest();
            if (!Double.isNaN(newest.getValue())) {
                reject(Outcome.OVERFLOW, newest, state.getLastHeard(), cause);
            }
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
}
