package io.farside.events;

import io.farside.events.v1.Event;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pipeline's topics. Most records are keyed by stream, so each stream's frames stay in order. */
public enum Topic {
    STREAMS("farside.streams", null),
    READINGS("farside.readings", "ingest"),
    BATCHES("farside.batches", "ingest"),
    SENSORS("farside.sensors", null),
    SHAPES("farside.shapes", null),
    BACKLOGS("farside.backlogs", null),
    FRAMES("farside.frames", "iterate"),
    SNAPSHOTS("farside.snapshots", "optimize"),
    RESULTS("farside.results", "report"),
    JSON_RESULTS("farside.results.json", null),
    ALERTS("farside.alerts", null),
    DEAD_LETTERS("farside.dead-letters", null);

    private final String kafkaName;
    private final @Nullable String worker;

    Topic(String kafkaName, @Nullable String worker) {
        this.kafkaName = kafkaName;
        this.worker = worker;
    }

    public static Optional<Topic> named(String kafkaName) {
        return Arrays.stream(values())
                .filter(topic -> topic.kafkaName.equals(kafkaName))
                .findFirst();
    }

    public String kafkaName() {
        return kafkaName;
    }

    /** The service that works through its records, each once. */
    public Optional<String> worker() {
        return Optional.ofNullable(worker);
    }

    /** Whether it keeps the latest value of each key, for ever. */
    public boolean isCompacted() {
        return this == STREAMS || this == SENSORS || this == SHAPES || this == BACKLOGS;
    }

    /** The error for an event whose body this topic's worker has no use for. */
    public UnreadableRecordException refusal(Event event) {
        return new UnreadableRecordException(
                "An event with body " + event.getBodyCase() + " does not belong on " + kafkaName + ".");
    }

    public static String consumerGroup(String service) {
        return "farside-" + service;
    }
}
