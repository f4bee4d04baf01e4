package io.farside.ingest.publish;

import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Chunk;
import io.farside.events.v1.Event;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.StreamDefinition;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.SensorStream;
import io.farside.runtime.kafka.KafkaCalls;
import io.farside.runtime.kafka.KafkaSettings;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes to Kafka. A method returns, or its stage completes, only once Kafka has what it was given. */
@Singleton
public final class Publisher {
    private static final int DELIVERY_MILLIS = 10_000;
    private static final Duration PATIENCE = Duration.ofMillis(DELIVERY_MILLIS).plusSeconds(5);

    private final RenewedProducer producer;

    Publisher(KafkaSettings settings) {
        Map<String, Object> config = settings.over(Map.of(
                // Under load, one request and one write to disk then serve several frames.
                ProducerConfig.LINGER_MS_CONFIG,
                5,
                ProducerConfig.BATCH_SIZE_CONFIG,
                128 << 10,
                ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                1,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                5_000,
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                5_000,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                DELIVERY_MILLIS));
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        producer = new RenewedProducer(config);
    }

    public void define(StreamDefinition definition) {
        send(Topic.STREAMS, definition.getName(), definition.toByteArray());
    }

    public void undefine(String name) {
        send(Topic.STREAMS, name, null);
    }

    public void publish(Event event) {
        KafkaCalls.answer(publishLater(event), PATIENCE);
    }

    /** One chunk at a time: the last completes the event, so it must not get through if another did not. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public // The callback has the outcome.
    CompletableFuture<Void> publishLater(Event event) {
        String stream = event.getStream().getName();
        List<Chunk> chunks = Chunks.of(event);
        for (Chunk chunk : chunks.subList(0, chunks.size() - 1)) {
            send(Topic.FRAMES, stream, chunk.toByteArray());
        }
        CompletableFuture<Void> taken = new CompletableFuture<>();
        producer.get()
                .send(
                        new ProducerRecord<>(
                                Topic.FRAMES.kafkaName(),
                                stream,
                                chunks.get(chunks.size() - 1).toByteArray()),
                        (place, failure) -> {
                            if (failure == null) {
                                taken.complete(null);
                            } else {
                                taken.completeExceptionally(failure);
                            }
                        });
        return KafkaCalls.later(taken);
    }

    public void deliver(Collection<Delivery> deliveries) {
        List<Future<?>> sending = new ArrayList<>();
        for (Delivery delivery : deliveries) {
            for (ReadingBatch batch : delivery.batches()) {
                Future<?> sent = producer.get()
                        .send(new ProducerRecord<>(
                                Topic.BATCHES.kafkaName(), delivery.stream().name(), batch.toByteArray()));
                sending.add(sent);
                if (sent.isDone()) {
                    // With Kafka away, each of the others would block for as long before it failed.
                    KafkaCalls.answer(sent, PATIENCE);
                }
            }
        }
        sending.forEach(sent -> KafkaCalls.answer(sent, PATIENCE));
    }

    public void flush(SensorStream stream, long now) {
        send(
                Topic.BATCHES,
                stream.name(),
                stream.batch(now).setFlush(true).build().toByteArray());
    }

    public void send(Topic topic, @Nullable String key, byte @Nullable [] value) {
        KafkaCalls.answer(producer.get().send(new ProducerRecord<>(topic.kafkaName(), key, value)), PATIENCE);
    }

    @PreDestroy
    void close() {
        producer.close();
    }
}
