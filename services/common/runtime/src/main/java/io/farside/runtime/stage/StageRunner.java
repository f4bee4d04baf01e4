package io.farside.runtime.stage;

import io.farside.events.StreamsTuning;
import io.farside.events.Topic;
import io.farside.runtime.kafka.Cluster;
import io.farside.runtime.kafka.KafkaSettings;
import io.farside.runtime.kafka.TopicPlan;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;

/** Keeps one stage running on Kafka Streams, exactly once. */
final class StageRunner {
    private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(20);

    private final Flow stage;
    private final String instance;
    private final KafkaSettings settings;
    private final Cluster cluster;
    private final MeterRegistry meters;
    private final Workers workers;
    private volatile boolean working;
    private volatile KafkaStreams.State state = KafkaStreams.State.CREATED;

    StageRunner(Flow stage, String instance, KafkaSettings settings, Cluster cluster, MeterRegistry meters) {
        this.stage = stage;
        this.instance = instance;
        this.settings = settings;
        this.cluster = cluster;
        this.meters = meters;
        this.workers = Workers.pooled(stage.service());
        Gauge.builder("farside.waiting.events", workers.waiting()::get)
                .description("Events of costly streams that a service has taken from Kafka and not yet finished")
                .tag("service", stage.service())
                .register(meters);
        // A bad setting should stop the start-up, not be retried in the background.
        configuration(new TopicPlan.Replication(1));
    }

    String service() {
        return stage.service();
    }

    KafkaStreams.State state() {
        return state;
    }

    /** A rebalance is part of the work, or one process's restart would make all the others unready. */
    boolean isWorking() {
        return working;
    }

    /** Returns when the stage has failed. Starting afresh keeps the group and transaction ids; a new thread would not. */
    void run() throws InterruptedException {
        StreamsConfig configuration = configuration(cluster.createTopics());
        KafkaStreams streams = new KafkaStreams(
                stage.topology(meters),
                configuration,
                new StageClients(Topic.consumerGroup(service()) + "-" + instance, workers.full()));
        CountDownLatch failed = new CountDownLatch(1);
        try {
            streams.setUncaughtExceptionHandler(problem -> StreamThreadExceptionResponse.SHUTDOWN_CLIENT);
            streams.setStateListener((next, previous) -> {
                state = next;
                working = next == KafkaStreams.State.RUNNING || (working && next == KafkaStreams.State.REBALANCING);
                if (next == KafkaStreams.State.ERROR) {
                    failed.countDown();
                }
            });
            streams.start();
            failed.await();
        } finally {
            streams.close(CLOSE_PATIENCE);
        }
    }

    private StreamsConfig configuration(TopicPlan.Replication replication) {
        Map<String, Object> defaults = new HashMap<>(StreamsTuning.SETTINGS);
        defaults.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, replication.replicas());
        defaults.put(StreamsConfig.topicPrefix(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG), replication.minimumInSync());
        defaults.put(StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), TopicPlan.SEGMENT_BYTES);
        defaults.put(StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, WallclockTimestampExtractor.class);

        Map<String, Object> config = settings.over(defaults);
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, Topic.consumerGroup(service()));
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instance);
        config.put(Workers.SETTING, workers);
        return new StreamsConfig(config);
    }
}
