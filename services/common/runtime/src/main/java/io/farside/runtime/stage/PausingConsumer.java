package io.farside.runtime.stage;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Leaves the records of full partitions in Kafka. Pausing Kafka Streams itself would also stop what empties them. */
final class PausingConsumer extends PacedConsumer {
    private final Set<TopicPartition> full;
    private final Set<TopicPartition> pausedHere = new HashSet<>();

    PausingConsumer(Map<String, Object> config, Set<TopicPartition> full) {
        super(config);
        this.full = full;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        if (full.isEmpty()) {
            return super.poll(timeout);
        }
        pausedHere.addAll(full);
        pausedHere.retainAll(assignment());
        pausedHere.removeAll(paused());
        super.pause(pausedHere);
        try {
            return super.poll(timeout);
        } finally {
            pausedHere.retainAll(assignment());
            resume(pausedHere);
            pausedHere.clear();
        }
    }

    /** What Kafka Streams pauses during a poll's rebalance must stay paused. */
    @Override
    public void pause(Collection<TopicPartition> partitions) {
        pausedHere.removeAll(partitions);
        super.pause(partitions);
    }
}
