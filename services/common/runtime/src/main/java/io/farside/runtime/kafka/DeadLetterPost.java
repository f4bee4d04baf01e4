package io.farside.runtime.kafka;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;

/** Sets aside records that are read outside a transaction. A record read twice gives the same letter twice. */
public final class DeadLetterPost implements AutoCloseable {
    private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(5);

    private final KafkaSettings settings;
    private @Nullable Producer<String, byte[]> producer;

    public DeadLetterPost(KafkaSettings settings) {
        this.settings = settings;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The log has the record's place, and the record stays where it is.
    public void send(ConsumerRecord<String, byte[]> unreadable, Throwable problem) {
        if (producer == null) {
            producer = new KafkaProducer<>(settings.over(Map.of()), new StringSerializer(), new ByteArraySerializer());
        }
        String service = ConfigProvider.getConfig()
                .getValue("quarkus.application.name", String.class)
                .replace("farside-", "");
        for (Outgoing chunk :
                DeadLetters.seal(DeadLetters.holding(unreadable), service, DeadLetters.describe(problem))) {
            producer.send(new ProducerRecord<>(chunk.topic().kafkaName(), chunk.key(), chunk.value()));
        }
    }

    @Override
    public void close() {
        if (producer != null) {
            producer.close(CLOSE_PATIENCE);
        }
    }
}
