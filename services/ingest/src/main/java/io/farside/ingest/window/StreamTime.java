package io.farside.ingest.window;

import io.farside.events.v1.AssemblyState;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorStateOrBuilder;
import io.farside.ingest.sensor.SensorStream;
import java.time.Duration;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * How far a stream's sensors have come by their own clocks.
 *
 * <p>The stream's time is the one that more than half of its reporting sensors have reached, and is never later than
 * the time of arrival. So neither a few wild clocks nor any number of fast ones can make the other sensors late. Only a
 * backlog waits for the rest as well, since gateways send theirs one after the other.
 */
record StreamTime(SensorStream stream, Ledger ledger) {
    private static final long LEAST_PATIENCE = Duration.ofSeconds(2).toNanos();

    /** Agents try again about every 10 s, so two can be that far apart in finding that an outage is over. */
    private static final long LEAST_WAIT_FOR_BACKLOG = Duration.ofSeconds(15).toNanos();

    /** How long sensors are waited for by the wall clock, in nanoseconds. */
    long patience() {
        return Math.max(LEAST_PATIENCE, width() + grace());
    }

    /**
     * The time that more than half of the reporting sensors have reached.
     *
     * @param waiting whether to count, for a while after a silence, the sensors that have yet to report again
     */
    long majority(boolean waiting) {
        long since = ledger.assembly().getLastHeard() - patience();
        boolean everyone = waiting && ledger.assembly().getAwakeSince() >= since;
        long furthest = sensors().mapToLong(StreamTime::reached).max().orElse(0);
        LongStream.Builder reporting = LongStream.builder();
        for (Sensor defined : stream.setup().getSensorsList()) {
            SensorStateOrBuilder sensor = ledger.sensor(defined.getId());
            if (everyone || Math.max(sensor.getReceived(), sensor.getFailureReceived()) >= since) {
                // One that reports on change is up to date while it is quiet.
                reporting.add(Math.max(reached(sensor), Math.min(furthest, sensor.getStandsUntil())));
            }
        }
        long[] times = reporting.build().sorted().toArray();
        return times.length == 0 ? 0 : times[(times.length - 1) / 2];
    }

    /** Beyond this, a reading is further ahead of most sensors than disorder can explain. */
    long horizon() {
        return startOf(majority(false) + grace()) + 2 * width();
    }

    /**
     * The time before which windows may close now. Where they hold a backlog, the sensors that were in the last frame and
     * have yet to reach them get a while to catch up, and longer as long as they gain.
     *
     * @param oldest the time of the oldest reading that waits, and {@code newest} that of the newest that could go
     */
    long afterBacklog(long oldest, long newest, long now) {
        AssemblyState.Builder state = ledger.assembly();
        long longestWait = Math.max(patience(), LEAST_WAIT_FOR_BACKLOG);
        // One that reports on change may have nothing to send, so only a real outage is reason to wait for it.
        boolean outage = now - state.getAwakeSince() < longestWait && newest - oldest > LEAST_WAIT_FOR_BACKLOG;
        long slowest = oldest > state.getBacklogUntil()
                ? Long.MAX_VALUE
                : sensors()
                        .filter(sensor -> !sensor.getMissed() && (outage || sensor.getStandsUntil() < oldest))
                        .mapToLong(StreamTime::reached)
                        .min()
                        .orElse(Long.MAX_VALUE);
        long waited = now - state.getWaitingSince();
        if (slowest < startOf(newest)) {
            // A clock that is merely behind keeps pace, and must not hold every frame back for good.
            if (state.getWaitingSince() == 0 || slowest - state.getWaitingFrom() > 2 * waited + patience()) {
                state.setWaitingSince(now).setWaitingFrom(slowest);
                return startOf(slowest);
            }
            if (waited < longestWait) {
                return startOf(slowest);
            }
        }
        state.clearWaitingSince().clearWaitingFrom();
        return Long.MAX_VALUE;
    }

    long startOf(long time) {
        return time - Math.floorMod(time, width());
    }

    long width() {
        return stream.setup().getWindowNanos();
    }

    long grace() {
        return stream.setup().getGraceNanos();
    }

    private Stream<SensorStateOrBuilder> sensors() {
        return stream.setup().getSensorsList().stream().map(sensor -> ledger.sensor(sensor.getId()));
    }

    private static long reached(SensorStateOrBuilder sensor) {
        return Math.max(sensor.getLast().getTime(), sensor.getFailedAt());
    }
}
