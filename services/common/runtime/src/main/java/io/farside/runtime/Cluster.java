package io.farside.runtime;

import io.farside.events.Topic;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The Kafka cluster: creates the pipeline's topics, and says where they end. */
@Singleton
public final class Cluster {
    private static final Duration SET_UP_PATIENCE = Duration.ofSeconds(30);
    private static final Duration REQUEST_PATIENCE = Duration.ofSeconds(5);
    private static final Duration EXPORT_RETENTION = Duration.ofDays(7);
    private static final int MOST_REPLICAS = 3;

    /** Kafka deletes and compacts only closed segments, so small ones keep disks and restores small. */
    static final String SEGMENT_BYTES = Integer.toString(16 << 20);

    private final Admin admin;
    private final int partitions;
    private final Duration retention;
    private final Optional<Integer> chosenReplicas;

    Cluster(
            KafkaSettings settings,
            @ConfigProperty(name = "farside.topics.partitions") int partitions,
            @ConfigProperty(name = "farside.topics.retention") Duration retention,
            @ConfigProperty(name = "farside.topics.replicas") Optional<Integer> chosenReplicas) {
        if (partitions < 1 || chosenReplicas.orElse(1) < 1) {
            throw new IllegalArgumentException(
                    "farside.topics.partitions and farside.topics.replicas must be at least 1.");
        }
        this.admin = Admin.create(settings.over(Map.of()));
        this.partitions = partitions;
        this.retention = retention;
        this.chosenReplicas = chosenReplicas;
    }

    /** How many copies a topic has, and how many of them must hold a record before it counts as written. */
    record Replication(int replicas) {
        String minimumInSync() {
            return Integer.toString(replicas / 2 + 1);
        }
    }

    /** Creates the topics that are missing. Those that exist are left as their operator set them. */
    synchronized Replication createTopics() {
        Replication replication = new Replication(chosenReplicas.orElseGet(() -> Math.min(MOST_REPLICAS, brokers())));
        Set<String> existing = KafkaCalls.answer(admin.listTopics().names(), SET_UP_PATIENCE);
        List<NewTopic> missing = Arrays.stream(Topic.values())
                .filter(topic -> !existing.contains(topic.kafkaName()))
                .map(topic -> specify(topic, replication))
                .toList();
        for (Future<Void> creation : admin.createTopics(missing).values().values()) {
            try {
                KafkaCalls.answer(creation, SET_UP_PATIENCE);
            } catch (UnavailableException e) {
                // Services that start together race to create the same topics.
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
        return replication;
    }

    long endOffset(TopicPartition partition) {
        return KafkaCalls.answer(
                        admin.listOffsets(Map.of(partition, OffsetSpec.latest()))
                                .partitionResult(partition),
                        REQUEST_PATIENCE)
                .offset();
    }

    /** Deletes the records that the stage has finished with. */
    public void deleteProcessed(Flow stage) {
        Map<TopicPartition, RecordsToDelete> processed = new HashMap<>();
        KafkaCalls.answer(
                        admin.listConsumerGroupOffsets(stage.consumerGroup()).partitionsToOffsetAndMetadata(),
                        REQUEST_PATIENCE)
                .forEach((partition, committed) -> {
                    if (committed != null) {
                        processed.put(partition, RecordsToDelete.beforeOffset(committed.offset()));
                    }
                });
        if (!processed.isEmpty()) {
            KafkaCalls.answer(admin.deleteRecords(processed).all(), SET_UP_PATIENCE);
        }
    }

    /** The records after the stage's committed offsets, in the partitions that it reads or has read. */
    long lag(Flow stage) {
        String group = stage.consumerGroup();
        Map<TopicPartition, OffsetAndMetadata> committed = KafkaCalls.answer(
                admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(), REQUEST_PATIENCE);
        Set<TopicPartition> read = new HashSet<>(committed.keySet());
        KafkaCalls.answer(admin.describeConsumerGroups(List.of(group)).all(), REQUEST_PATIENCE)
                .values()
                .forEach(description -> description
                        .members()
                        .forEach(member -> read.addAll(member.assignment().topicPartitions())));
        Map<TopicPartition, Long> starts = offsets(read, OffsetSpec.earliest());
        committed.forEach((partition, place) -> starts.merge(partition, place == null ? 0 : place.offset(), Math::max));
        return offsets(read, OffsetSpec.latest()).entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - starts.getOrDefault(end.getKey(), 0L)))
                .sum();
    }

    private Map<TopicPartition, Long> offsets(Set<TopicPartition> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> wanted =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        KafkaCalls.answer(admin.listOffsets(wanted).all(), REQUEST_PATIENCE)
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    private int brokers() {
        return KafkaCalls.answer(admin.describeCluster().nodes(), SET_UP_PATIENCE)
                .size();
    }

    private NewTopic specify(Topic topic, Replication replication) {
        boolean compacted = topic == Topic.STREAMS || topic == Topic.SENSORS || topic == Topic.SHAPES;
        // With one partition, readings keep their order whatever key and partitioner their producers use.
        boolean single = compacted || topic == Topic.READINGS;
        // Its readers are not ours, so nothing can tell when they have finished with a record.
        Duration kept = topic == Topic.JSON_RESULTS && retention.isZero() ? EXPORT_RETENTION : retention;
        return new NewTopic(topic.kafkaName(), single ? 1 : partitions, (short) replication.replicas())
                .configs(Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        compacted ? "compact" : "delete",
                        TopicConfig.RETENTION_MS_CONFIG,
                        compacted || kept.isZero() ? "-1" : Long.toString(kept.toMillis()),
                        TopicConfig.SEGMENT_BYTES_CONFIG,
                        SEGMENT_BYTES,
                        TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG,
                        replication.minimumInSync(),
                        // A device's clock is judged against the time of arrival, so the device must not set that.
                        TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
                        topic == Topic.READINGS ? "LogAppendTime" : "CreateTime"));
    }

    @PreDestroy
    void close() {
        admin.close(Duration.ZERO);
    }
}
