package io.farside.up;

import static org.awaitility.Awaitility.await;

import io.farside.runtime.kafka.KafkaCalls;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Reads and writes the records of a broker's topics as they are. */
record TopicRecords(String broker) {
    record Entry(String key, byte @Nullable [] value) {}

    Set<String> topics() {
        try (Admin admin = Admin.create(settings("client.id", "test"))) {
            return KafkaCalls.answer(admin.listTopics().names(), Launched.PATIENCE);
        }
    }

    boolean isCompacted(String topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try (Admin admin = Admin.create(settings("client.id", "test"))) {
            return KafkaCalls.answer(admin.describeConfigs(List.of(resource)).all(), Launched.PATIENCE)
                    .get(resource)
                    .get("cleanup.policy")
                    .value()
                    .contains("compact");
        }
    }

    /** With one partition. */
    void create(String topic, boolean compacted) {
        try (Admin admin = Admin.create(settings("client.id", "test"))) {
            NewTopic created = new NewTopic(topic, 1, (short) 1)
                    .configs(Map.of("cleanup.policy", compacted ? "compact" : "delete"));
            KafkaCalls.answer(admin.createTopics(List.of(created)).all(), Launched.PATIENCE);
        }
    }

    void write(String topic, List<Entry> entries) {
        try (var producer =
                new KafkaProducer<>(settings("acks", "all"), new StringSerializer(), new ByteArraySerializer())) {
            entries.stream()
                    .map(entry -> producer.send(new ProducerRecord<>(topic, entry.key(), entry.value())))
                    .toList()
                    .forEach(sent -> KafkaCalls.answer(sent, Launched.PATIENCE));
        }
    }

    /** What is committed, once the transactions that are open now have ended. */
    List<Entry> read(String topic) {
        try (var ahead = consumer("read_uncommitted");
                var consumer = consumer("read_committed")) {
            Map<TopicPartition, Long> ends = ahead.endOffsets(ahead.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList());
            consumer.assign(ends.keySet());
            consumer.seekToBeginning(ends.keySet());
            List<Entry> entries = new ArrayList<>();
            await().atMost(Launched.PATIENCE).pollInSameThread().until(() -> {
                consumer.poll(Duration.ofMillis(100)).forEach(read -> entries.add(new Entry(read.key(), read.value())));
                return ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
            });
            return entries;
        }
    }

    private KafkaConsumer<String, byte[]> consumer(String isolation) {
        return new KafkaConsumer<>(
                settings("isolation.level", isolation), new StringDeserializer(), new ByteArrayDeserializer());
    }

    private Map<String, Object> settings(String name, String value) {
        return Map.of("bootstrap.servers", broker, name, value);
    }
}
