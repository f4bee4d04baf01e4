package io.farside.runtime;

import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Schema;
import io.farside.events.Topic;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.StreamDefinition;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** This process's copy of the stream definitions, which follows the compacted topic that holds them. */
@Singleton
@Default
@Readiness
public final class StreamCatalog implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(StreamCatalog.class);
    private static final TopicPartition PARTITION = new TopicPartition(Topic.STREAMS.kafkaName(), 0);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final KafkaSettings settings;
    private final Cluster cluster;
    private final Supervisor supervisor = new Supervisor("catalog", this::follow);
    private final Map<String, StreamDefinition> definitions = new ConcurrentHashMap<>();
    private volatile boolean loaded;
    private long position;

    StreamCatalog(KafkaSettings settings, Cluster cluster) {
        this.settings = settings;
        this.cluster = cluster;
    }

    /** The definition as last seen, which can be a moment behind another process. Kafka is asked only on a miss. */
    public Optional<StreamDefinition> find(String name) {
        requireLoaded();
        return Optional.ofNullable(definitions.get(name)).or(() -> findLatest(name));
    }

    /** The definition after every change that any process has acknowledged. */
    public Optional<StreamDefinition> findLatest(String name) {
        catchUp();
        return Optional.ofNullable(definitions.get(name));
    }

    /** The definitions as last seen, by name. */
    public List<StreamDefinition> all() {
        requireLoaded();
        return List.copyOf(new TreeMap<>(definitions).values());
    }

    /** Waits until every change that Kafka holds now has been applied. */
    public void catchUp() {
        requireLoaded();
        awaitPosition(cluster.endOffset(PARTITION));
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("stream-definitions").status(loaded).build();
    }

    void start(@Observes @Priority(Lifecycle.START_CLIENTS) StartupEvent event) {
        supervisor.start();
    }

    void stop(@Observes @Priority(Lifecycle.STOP_CLIENTS) ShutdownEvent event) {
        supervisor.interrupt();
        supervisor.join();
    }

    private void requireLoaded() {
        if (!loaded) {
            throw new UnavailableException("The stream definitions have not been loaded from Kafka yet.");
        }
    }

    private void follow() {
        cluster.createTopics();
        long end = cluster.endOffset(PARTITION);
        Map<String, Object> config = settings.over(Map.of(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest"));
        try (var consumer = new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(List.of(PARTITION));
            consumer.seek(PARTITION, position());
            try {
                while (true) {
                    if (position() >= end) {
                        loaded = true;
                    }
                    consumer.poll(Duration.ofMillis(250)).forEach(this::apply);
                    advanceTo(consumer.position(PARTITION));
                }
            } catch (InterruptException stopping) {
                // Kafka sets the flag again, and the consumer could not close with it set.
                Thread.interrupted();
            }
        }
    }

    private void apply(ConsumerRecord<String, byte[]> change) {
        if (change.key() == null) {
            return;
        }
        if (change.value() == null) {
            definitions.remove(change.key());
            return;
        }
        try {
            StreamDefinition definition = StreamDefinition.parseFrom(change.value());
            Schema.requireReadable(definition.getSchemaVersion());
            definitions.put(change.key(), definition);
        } catch (InvalidProtocolBufferException | UnreadableRecordException e) {
            LOG.warnf("Skipped the definition at offset %d of %s: %s", change.offset(), change.topic(), e.getMessage());
        }
    }

    private synchronized long position() {
        return position;
    }

    private synchronized void advanceTo(long offset) {
        position = offset;
        notifyAll();
    }

    private synchronized void awaitPosition(long offset) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            while (position < offset) {
                long remaining = deadline - System.nanoTime();
                if (remaining <= 0) {
                    throw new UnavailableException("The stream definitions could not be read from Kafka in time.");
                }
                TimeUnit.NANOSECONDS.timedWait(this, remaining);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("The service is stopping.", e);
        }
    }
}
