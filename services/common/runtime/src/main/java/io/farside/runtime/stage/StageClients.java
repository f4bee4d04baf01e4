package io.farside.runtime.stage;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Gives Kafka Streams a {@link PausingConsumer}, and names each thread's transactions after the instance.
 * Kafka Streams would name them after a random id that it
 * keeps only beside on-disk state, and a restarted process would wait for its predecessor's open transaction to time
 * out instead of aborting it.
 */
public final class StageClients implements KafkaClientSupplier {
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
        return new KafkaProducer<>(renamed, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Admin getAdmin(Map<String, Object> config) {
        return Admin.create(config);
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return new PausingConsumer(config, full);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }
}
