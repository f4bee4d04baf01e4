package io.farside.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.farside.events.Topic;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.kafka.KafkaSettings;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.runtime.kafka.TopicReader;
import io.farside.runtime.mqtt.MqttBroker;
import io.farside.runtime.mqtt.MqttConnection;
import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.Lifecycle;
import io.farside.runtime.service.Supervisor;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.errors.InterruptException;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/**
 * Publishes exported results over MQTT, at least once. It reads them from Kafka at its own pace, so a broker that is
 * away holds up nothing else, and gets them when it is back.
 */
@Singleton
final class MqttOutlet {
    private final MqttBroker broker;
    private final StreamCatalog catalog;
    private final KafkaSettings settings;
    private final ObjectMapper json;
    private final String prefix;
    private final Counter published;

    /** A broker drops a client when another connects under its id. The session is clean, so the id need not last. */
    private final String clientName = "report-" + UUID.randomUUID().toString().substring(0, 8);

    private final Supervisor supervisor = new Supervisor("mqtt-results", this::relay);

    MqttOutlet(
            MqttBroker broker,
            StreamCatalog catalog,
            KafkaSettings settings,
            ObjectMapper json,
            MeterRegistry meters,
            @ConfigProperty(name = "farside.mqtt.results-topic") String prefix) {
        if (!prefix.matches("[^+#\\p{Cntrl}]+")) {
            throw BadSetting.refusal("FARSIDE_MQTT_RESULTS_TOPIC must be a topic without + or #.");
        }
        this.broker = broker;
        this.catalog = catalog;
        this.settings = settings;
        this.json = json;
        this.prefix = prefix;
        this.published = Counter.builder("farside.mqtt.published")
                .description("Results that the MQTT broker has taken")
                .register(meters);
    }

    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        if (broker.isConfigured()) {
            supervisor.start();
        }
    }

    void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        supervisor.stop();
    }

    private void relay() throws InterruptedException {
        catalog.awaitLoaded();
        Map<String, Object> config = settings.over(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest",
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 32));
        config.put(ConsumerConfig.GROUP_ID_CONFIG, "farside-mqtt-results");
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        try (MqttConnection connection = broker.publisher(clientName);
                TopicReader consumer = new TopicReader(settings, config)) {
            consumer.subscribe(List.of(Topic.JSON_RESULTS.kafkaName()));
            try {
                while (true) {
                    connection.requireOpen();
                    ConsumerRecords<String, byte[]> results = consumer.poll(Duration.ofMillis(500));
                    for (ConsumerRecord<String, byte[]> result : results) {
                        if (isResult(result.value())) {
                            publish(result, connection);
                        } else {
                            consumer.setAside(
                                    result, new UnreadableRecordException("The record is not a result in JSON."));
                        }
                    }
                    if (!results.isEmpty()) {
                        consumer.commitSync();
                    }
                }
            } catch (InterruptException stopping) {
                // With the flag set, the consumer could not leave its group.
                Thread.interrupted();
            }
        }
    }

    private boolean isResult(byte @Nullable [] value) {
        try {
            return value != null && json.readTree(value).has("id");
        } catch (IOException e) {
            return false;
        }
    }

    private void publish(ConsumerRecord<String, byte[]> result, MqttConnection connection) throws InterruptedException {
        Optional<StreamDefinition> stream = Optional.ofNullable(result.key()).flatMap(catalog::find);
        if (stream.isPresent() && stream.get().getOutputs().getMqtt()) {
            connection.publish(prefix + "/" + stream.get().getName(), result.value());
            published.increment();
        }
    }
}
