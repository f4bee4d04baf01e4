package io.farside.runtime.stage;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;

/**
 * Gives Kafka Streams a {@link PausingConsumer}, and names each thread's transactions after the instance. Kafka Streams
 * would name them after a random id that it keeps only beside on-disk state, and a restarted process would wait for its
 * predecessor's open transaction to time out instead of aborting it.
 */
public final class StageClients extends DefaultKafkaClientSupplier {
    private final String prefix;
    private final Set<TopicPartition> full;

    public StageClients(String prefix, Set<TopicPartition> full) {
        this.prefix = prefix;
        this.full = full;
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        Map<String, Object> renamed = new HashMap<>(config);
        String generated = String.valueOf(config.get(ProducerConfig.TRANSACTIONAL_ID_CONFIG));
        String threadNumber = generated.substring(generated.lastIndexOf('-'));
        renamed.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, prefix + threadNumber);
        return super.getProducer(renamed);
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return new PausingConsumer(config);
    }

    /** Leaves the records of full partitions in Kafka. Pausing Kafka Streams itself would also stop what empties them. */
    private final class PausingConsumer extends PacedConsumer {
        private final Set<TopicPartition> pausedHere = new HashSet<>();

        PausingConsumer(Map<String, Object> config) {
            super(config);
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
}
