package io.farside.ingest.sparkplug;

import io.farside.events.v1.SparkplugPayload;
import io.farside.events.v1.SparkplugPayload.Metric;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** What is known of one edge node's present session. */
final class EdgeNode {
    private static final int SEQUENCE_LENGTH = 256;

    /** By device, and the node's own under the empty name. */
    final Map<String, Metrics> births = new HashMap<>();

    private Optional<Long> session = Optional.empty();
    private long lastSequence = -1;
    private long lastMillis;
    private long lastArrival;

    /** Returns whether this ends another session, whose death has not come. */
    boolean begin(SparkplugPayload birth) {
        boolean replaces = isOfAnotherSession(birth);
        end();
        session = sessionOf(birth);
        return replaces;
    }

    void end() {
        births.clear();
        session = Optional.empty();
        lastSequence = -1;
    }

    /** A broker may notice that an old connection is dead only after the node has made a new one. */
    boolean isOfAnotherSession(SparkplugPayload payload) {
        return session.isPresent() && sessionOf(payload).isPresent() && !session.equals(sessionOf(payload));
    }

    /** Notes a message, and returns whether others were lost before it. Overlapping filters can bring one twice. */
    boolean hear(SparkplugPayload payload, long arrival) {
        long millis = payload.getMetricsList().stream()
                .mapToLong(Metric::getTimestamp)
                .reduce(payload.getTimestamp(), Math::max);
        if (millis > 0) {
            lastMillis = millis;
            lastArrival = arrival;
        }
        boolean gap = payload.hasSeq()
                && lastSequence >= 0
                && Math.floorMod(payload.getSeq() - lastSequence, SEQUENCE_LENGTH) > 1;
        lastSequence = payload.hasSeq() ? payload.getSeq() : -1;
        return gap;
    }

    /** By the node's own clock, so that it is after its last reading and before its next. Zero if that is unknown. */
    long millisAt(long arrival) {
        return lastMillis == 0 ? 0 : lastMillis + Math.max(1, TimeUnit.NANOSECONDS.toMillis(arrival - lastArrival));
    }

    private static Optional<Long> sessionOf(SparkplugPayload payload) {
        return payload.getMetricsList().stream()
                .filter(metric -> metric.getName().equals(Metrics.SESSION))
                .map(metric -> metric.hasIntValue() ? metric.getIntValue() : metric.getLongValue())
                .findFirst();
    }
}
