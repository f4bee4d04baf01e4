package io.farside.runtime.kafka;

import io.farside.events.Topic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record to send. A null value deletes its key from a compacted topic. */
public record Outgoing(Topic topic, String key, byte @Nullable [] value) {
    public static List<Outgoing> each(Topic topic, String key, List<byte[]> values) {
        return values.stream().map(value -> new Outgoing(topic, key, value)).toList();
    }
}
