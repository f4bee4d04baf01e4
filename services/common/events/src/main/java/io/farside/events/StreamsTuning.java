package io.farside.events;

import java.util.Map;

/** How every stage runs on Kafka Streams, unless the user says otherwise. */
public final class StreamsTuning {
    public static final Map<String, Object> SETTINGS = Map.of(
            "processing.guarantee", "exactly_once_v2",
            // For a stage that is behind. Otherwise it commits as soon as it has caught up.
            "commit.interval.ms", 250,
            "poll.ms", 25,
            // A commit sends what has gathered, and nothing shows sooner.
            "linger.ms", 250,
            "batch.size", 256 * 1024,
            // One record can be half a megabyte.
            "buffered.records.per.partition", 32,
            "max.poll.records", 32,
            // What a dead or paused process has begun holds up its partitions, and the next service, for this long.
            "transaction.timeout.ms", 20_000,
            "session.timeout.ms", 20_000);

    private StreamsTuning() {}
}
