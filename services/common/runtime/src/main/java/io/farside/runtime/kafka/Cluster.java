package io.farside.runtime.kafka;

import static java.util.Objects.requireNonNull;

import io.farside.events.Topic;
import io.farside.runtime.service.UnavailableException;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jboss.logging.Logger;

/** The Kafka cluster: sets up the pipeline's topics, and says how they stand. */
@Singleton
public final class Cluster {
    private static final Logger LOG = Logger.getLogger(Cluster.class);
    private static final Duration SET_UP_PATIENCE = Duration.ofSeconds(30);
    private static final Duration REQUEST_PATIENCE = Duration.ofSeconds(5);
    private static final List<String> NAMES =
            Arrays.stream(Topic.values()).map(Topic::kafkaName).toList();

    private final Admin admin;
    private final TopicPlan plan;
    private final Map<String, Integer> minimumInSync = new ConcurrentHashMap<>();

    Cluster(KafkaSettings settings, TopicPlan plan) {
        this.admin = Admin.create(settings.over(Map.of(
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) REQUEST_PATIENCE.toMillis(),
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) SET_UP_PATIENCE.toMillis())));
        this.plan = plan;
    }

    /** Creates the topics that are missing. Of those that exist, only a retention that the user has stated is changed. */
    public synchronized TopicPlan.Replication createTopics() {
        TopicPlan.Replication replication =
                plan.replication(() -> KafkaCalls.answer(admin.describeCluster().nodes(), SET_UP_PATIENCE)
                        .size());
        Set<String> existing = KafkaCalls.answer(admin.listTopics().names(), SET_UP_PATIENCE);
        List<NewTopic> missing = Arrays.stream(Topic.values())
                .filter(topic -> !existing.contains(topic.kafkaName()))
                .map(topic -> plan.specify(topic, replication))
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
        missing.forEach(topic -> minimumInSync.put(topic.name(), Integer.valueOf(replication.minimumInSync())));
        for (Topic topic : Topic.values()) {
            if (!minimumInSync.containsKey(topic.kafkaName())) {
                adopt(topic);
            }
        }
        return replication;
    }

    CompletableFuture<Long> endOffset(TopicPartition partition) {
        ListOffsetsOptions soon = new ListOffsetsOptions().timeoutMs((int) REQUEST_PATIENCE.toMillis());
        return KafkaCalls.later(admin.listOffsets(Map.of(partition, OffsetSpec.latest()), soon)
                        .partitionResult(partition)
                        .toCompletionStage())
                .thenApply(found -> found.offset());
    }

    /** Deletes the records that the services have finished with. */
    public void deleteProcessed() {
        Map<TopicPartition, RecordsToDelete> processed = new HashMap<>();
        committed().forEach((partition, offset) -> processed.put(partition, RecordsToDelete.beforeOffset(offset)));
        if (!processed.isEmpty()) {
            KafkaCalls.answer(admin.deleteRecords(processed).all(), SET_UP_PATIENCE);
        }
    }

    /** Each topic's count of records that its worker has yet to finish, by partition. Throws if any cannot be written. */
    public Map<Topic, long[]> lags() {
        Map<String, TopicDescription> topics =
                KafkaCalls.answer(admin.describeTopics(NAMES).allTopicNames(), REQUEST_PATIENCE);
        Map<Topic, long[]> lags = new EnumMap<>(Topic.class);
        List<TopicPartition> worked = new ArrayList<>();
        for (Topic topic : Topic.values()) {
            List<TopicPartitionInfo> partitions =
                    requireNonNull(topics.get(topic.kafkaName())).partitions();
            partitions.forEach(partition -> requireWritable(topic, partition));
            if (topic.worker().isPresent()) {
                lags.put(topic, new long[partitions.size()]);
                partitions.forEach(each -> worked.add(new TopicPartition(topic.kafkaName(), each.partition())));
            }
        }
        Map<TopicPartition, Long> starts = offsets(worked, OffsetSpec.earliest());
        committed().forEach((partition, offset) -> starts.merge(partition, offset, Math::max));
        offsets(worked, OffsetSpec.latest())
                .forEach((partition, end) ->
                        requireNonNull(lags.get(Topic.named(partition.topic()).orElseThrow()))[partition.partition()] =
                                Math.max(0, end - starts.getOrDefault(partition, 0L)));
        return lags;
    }

    private void requireWritable(Topic topic, TopicPartitionInfo partition) {
        if (partition.leader() == null || partition.isr().size() < minimumInSync.getOrDefault(topic.kafkaName(), 1)) {
            throw new UnavailableException("Kafka has too few brokers in step to write to " + topic.kafkaName() + ".");
        }
    }

    private void adopt(Topic topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.kafkaName());
        try {
            var described = admin.describeConfigs(List.of(resource)).all();
            var current =
                    requireNonNull(KafkaCalls.answer(described, SET_UP_PATIENCE).get(resource));
            List<AlterConfigOp> changes = new ArrayList<>();
            plan.chosenRetention(topic).forEach((name, wanted) -> {
                if (!wanted.equals(current.get(name).value())) {
                    changes.add(new AlterConfigOp(new ConfigEntry(name, wanted), AlterConfigOp.OpType.SET));
                }
            });
            if (!changes.isEmpty()) {
                KafkaCalls.answer(
                        admin.incrementalAlterConfigs(Map.of(resource, changes)).all(), SET_UP_PATIENCE);
            }
            ConfigEntry minimum = current.get(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG);
            minimumInSync.put(topic.kafkaName(), Integer.valueOf(minimum.value()));
        } catch (UnavailableException e) {
            if (!(e.getCause() instanceof AuthorizationException)) {
                throw e;
            }
            LOG.warnf(
                    "Kafka does not let this user see or change the settings of %s, so its retention stays as it is.",
                    topic.kafkaName());
            minimumInSync.put(topic.kafkaName(), 1);
        }
    }

    private Map<TopicPartition, Long> committed() {
        Map<String, ListConsumerGroupOffsetsSpec> groups = new HashMap<>();
        for (Topic topic : Topic.values()) {
            topic.worker()
                    .ifPresent(service -> groups.put(Topic.consumerGroup(service), new ListConsumerGroupOffsetsSpec()));
        }
        Map<TopicPartition, Long> offsets = new HashMap<>();
        KafkaCalls.answer(admin.listConsumerGroupOffsets(groups).all(), REQUEST_PATIENCE)
                .values()
                .forEach(group -> group.forEach((partition, place) -> {
                    if (place != null) {
                        offsets.put(partition, place.offset());
                    }
                }));
        return offsets;
    }

    private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> wanted =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        KafkaCalls.answer(admin.listOffsets(wanted).all(), REQUEST_PATIENCE)
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    @PreDestroy
    void close() {
        admin.close(Duration.ZERO);
    }
}
