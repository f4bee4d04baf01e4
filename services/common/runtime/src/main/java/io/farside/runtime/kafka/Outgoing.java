package io.farside.runtime.kafka;

import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record to send. A null value deletes its key from a compacted topic. */
public record Outgoing(Topic topic, String key, byte @Nullable [] value) {
    public static List<Outgoing> each(Topic topic, String key, List<byte[]> values) {
        return values.stream().map(value -> new Outgoing(topic, key, value)).toList();
    }

    /** The records that carry an event. */
    public static List<Outgoing> of(Topic topic, Event event) {
        return each(topic, event.getStream().getName(), Chunks.values(event));
    }
}
