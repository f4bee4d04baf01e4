package io.farside.events;

import java.util.Map;

/** How every stage runs on Kafka Streams, unless the user says otherwise. */
public final class StreamsTuning {
    public static final Map<String, Object> SETTINGS = Map.of(
            "processing.guarantee", "exactly_once_v2",
            // Each hop shows its output only at a commit, so these set the latency.
            "commit.interval.ms", 25,
            "poll.ms", 25,
            "linger.ms", 0,
            "batch.size", 256 * 1024,
            // One record can be half a megabyte.
            "buffered.records.per.partition", 32,
            "max.poll.records", 32,
            // What a dead or paused process has begun holds up its partitions, and the next service, for this long.
            "transaction.timeout.ms", 20_000,
            "session.timeout.ms", 20_000);

    private StreamsTuning() {}
}
