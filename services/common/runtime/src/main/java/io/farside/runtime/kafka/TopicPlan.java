package io.farside.runtime.kafka;

import io.farside.events.Topic;
import io.farside.runtime.service.BadSetting;
import io.quarkus.runtime.configuration.MemorySize;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** How the pipeline's topics should be: their partitions, their copies, and how much they keep. */
@Singleton
public final class TopicPlan {
    /** Kafka deletes and compacts only closed segments, so small ones keep disks and restores small. */
    public static final String SEGMENT_BYTES = Integer.toString(16 << 20);

    private static final Duration USUAL_RETENTION = Duration.ofDays(7);
    private static final int MOST_REPLICAS = 3;
    private static final String UNLIMITED = "-1";

    /** How many copies a topic has, and how many of them must hold a record before it counts as written. */
    public record Replication(int replicas) {
        public String minimumInSync() {
            return Integer.toString(replicas / 2 + 1);
        }
    }

    private final int partitions;
    private final Optional<Integer> replicas;
    private final Optional<Duration> retention;
    private final Optional<Long> retentionBytes;

    TopicPlan(
            @ConfigProperty(name = "farside.topics.partitions") int partitions,
            @ConfigProperty(name = "farside.topics.replicas") Optional<Integer> replicas,
            @ConfigProperty(name = "farside.topics.retention") Optional<Duration> retention,
            @ConfigProperty(name = "farside.topics.retention.bytes") Optional<MemorySize> retentionBytes) {
        if (partitions < 1 || replicas.orElse(1) < 1) {
            throw BadSetting.refusal("FARSIDE_TOPICS_PARTITIONS and FARSIDE_TOPICS_REPLICAS must be at least 1.");
        }
        // A bare number would be taken for seconds, and 7 meant as days would delete frames that wait.
        if (retention.filter(time -> !time.isZero() && time.toMinutes() < 10).isPresent()) {
            throw BadSetting.refusal("FARSIDE_TOPICS_RETENTION must be 0 or at least 10 minutes, such as 7d or 12h.");
        }
        this.partitions = partitions;
        this.replicas = replicas;
        this.retention = retention;
        this.retentionBytes = retentionBytes.map(MemorySize::asLongValue);
        if (this.retentionBytes.filter(bytes -> bytes != 0 && bytes < 64 << 20).isPresent()) {
            throw BadSetting.refusal("FARSIDE_TOPICS_RETENTION_BYTES must be 0 or at least 64M, such as 10G.");
        }
    }

    Replication replication(IntSupplier brokers) {
        return new Replication(replicas.orElseGet(() -> Math.min(MOST_REPLICAS, brokers.getAsInt())));
    }

    NewTopic specify(Topic topic, Replication replication) {
        Map<String, String> settings = new HashMap<>();
        settings.put(TopicConfig.CLEANUP_POLICY_CONFIG, topic.isCompacted() ? "compact" : "delete");
        settings.put(TopicConfig.RETENTION_MS_CONFIG, topic.isCompacted() ? UNLIMITED : millis(topic, USUAL_RETENTION));
        settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, SEGMENT_BYTES);
        settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replication.minimumInSync());
        // A device's clock is judged against the time of arrival, so the device must not set that.
        settings.put(
                TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, topic == Topic.READINGS ? "LogAppendTime" : "CreateTime");
        settings.putAll(chosenRetention(topic));
        // With one partition, readings keep their order whatever key and partitioner their producers use.
        // Alerts are few, and a receiver then hears of all streams in order.
        boolean single = topic.isCompacted() || topic == Topic.READINGS || topic == Topic.ALERTS;
        return new NewTopic(topic.kafkaName(), single ? 1 : partitions, (short) replication.replicas())
                .configs(settings);
    }

    /** The topic's settings for the limits that the user has stated. */
    Map<String, String> chosenRetention(Topic topic) {
        Map<String, String> settings = new HashMap<>();
        if (!topic.isCompacted()) {
            retention.ifPresent(time -> settings.put(TopicConfig.RETENTION_MS_CONFIG, millis(topic, time)));
            retentionBytes.ifPresent(bytes ->
                    settings.put(TopicConfig.RETENTION_BYTES_CONFIG, bytes == 0 ? UNLIMITED : bytes.toString()));
        }
        return settings;
    }

    private static String millis(Topic topic, Duration time) {
        if (!time.isZero()) {
            return Long.toString(time.toMillis());
        }
        // Nothing can tell when the readers of the other topics have finished with a record.
        return topic.worker().isPresent() ? UNLIMITED : Long.toString(USUAL_RETENTION.toMillis());
    }
}
