package io.farside.report.outlet;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.farside.events.Topic;
import io.farside.events.UnreadableRecordException;
import io.farside.runtime.kafka.KafkaSettings;
import io.farside.runtime.kafka.TopicReader;
import io.farside.runtime.service.UnavailableException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Hands a topic's JSON records to one receiver, in order and at least once. It reads them at its own pace, so a
 * receiver that is away holds up nothing else, and gets them when it is back.
 *
 * @param batch how many records may be sent again after a failure
 */
record Outlet(Topic topic, String group, int batch, Receiver.Source source) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** How long a receiver may take over its records. It also bounds how long a rebalance waits for a dead replica. */
    private static final int LONGEST_TURN_MILLIS = 90_000;

    /** An outlet that has neither had a record nor caught up for this long is stuck, and must not seem well. */
    private static final Duration STUCK = Duration.ofSeconds(45);

    /** Works until it fails or is interrupted. It runs {@code idle} whenever it finds nothing to do. */
    void relay(KafkaSettings settings, Runnable idle) throws InterruptedException {
        Map<String, Object> config = settings.over(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest", ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000));
        config.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        config.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, settings.instance());
        config.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, LONGEST_TURN_MILLIS);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, batch);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        try (Receiver receiver = source.open();
                TopicReader consumer = new TopicReader(settings, config)) {
            consumer.subscribe(List.of(topic.kafkaName()));
            try {
                long lastWell = System.nanoTime();
                while (true) {
                    receiver.requireOpen();
                    ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofMillis(500));
                    for (ConsumerRecord<String, byte[]> record : records) {
                        Optional<String> refusal = isOurs(record.key(), record.value())
                                ? receiver.take(record.key(), record.value())
                                : Optional.of("The record is not JSON with an id, under the name of a stream.");
                        refusal.ifPresent(why -> consumer.setAside(record, new UnreadableRecordException(why)));
                    }
                    if (!records.isEmpty()) {
                        consumer.commitSync();
                        lastWell = System.nanoTime();
                    } else if (isCaughtUp(consumer)) {
                        idle.run();
                        lastWell = System.nanoTime();
                    } else if (System.nanoTime() - lastWell > STUCK.toNanos()) {
                        throw new UnavailableException("Kafka has not let it read " + topic.kafkaName() + ".");
                    }
                }
            } catch (InterruptException stopping) {
                // With the flag set, the consumer could not leave its group.
                Thread.interrupted();
            }
        }
    }

    /** A poll also comes back empty while the consumer is joining its group or has yet to fetch. */
    private static boolean isCaughtUp(TopicReader consumer) {
        return consumer.groupMetadata().generationId() > 0
                && consumer.assignment().stream()
                        .allMatch(partition -> consumer.currentLag(partition).orElse(1) == 0);
    }

    /** The key becomes part of an MQTT topic, where a wildcard would end every connection. */
    private static boolean isOurs(@Nullable String key, byte @Nullable [] value) {
        try {
            return key != null
                    && key.matches("[\\w.-]{1,64}")
                    && value != null
                    && JSON.readTree(value).has("id");
        } catch (IOException e) {
            return false;
        }
    }
}
