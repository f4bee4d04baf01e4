package io.farside.load.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Chunk;
import io.farside.load.Api;
import io.farside.load.Waiting;
import io.farside.testing.Unchecked;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Reads the results that a pipeline has made, from each place that holds them. */
final class Evidence {
    /** A result's STREAM/ID, and a digest of what it says. Empty if only its presence is known. */
    record Sighting(String frame, String digest) {}

    static final String FAILED = "failed";

    private static final ObjectMapper JSON = new ObjectMapper();

    private Evidence() {}

    /** As a user gets them: each summary, with the bytes of its field and its standard deviation. */
    static List<Sighting> served(Api report, Set<String> streams) {
        Queue<Sighting> sightings = new ConcurrentLinkedQueue<>();
        Waiting.inParallel(streams, stream -> {
            for (String next = "/v1/streams/" + stream + "/results?limit=500"; next != null; ) {
                JsonNode page = fetch(report, next).json();
                page.path("items")
                        .forEach(result -> sightings.add(new Sighting(frame(result), digest(report, result))));
                next = page.path("next").textValue();
            }
        });
        return List.copyOf(sightings);
    }

    /** The database keeps one result for an id however many arrive, so only the topics can show a double. */
    static List<Sighting> committed(String servers, Topic topic, Set<String> streams) throws IOException {
        Map<String, Object> settings = Map.of(
                ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, servers,
                ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        List<Sighting> sightings = new ArrayList<>();
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
                Admin admin = Admin.create(Map.of(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, servers))) {
            Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
            consumer.partitionsFor(topic.kafkaName())
                    .forEach(each ->
                            partitions.put(new TopicPartition(each.topic(), each.partition()), OffsetSpec.latest()));
            consumer.assign(partitions.keySet());
            // The very end, and not the consumer's, which stops at a transaction that is still open.
            var ends = Unchecked.call(() -> admin.listOffsets(partitions).all().get());
            long deadline = System.nanoTime() + Duration.ofMinutes(3).toNanos();
            while (ends.entrySet().stream()
                    .anyMatch(end ->
                            consumer.position(end.getKey()) < end.getValue().offset())) {
                if (System.nanoTime() - deadline > 0) {
                    throw new IllegalStateException(topic.kafkaName() + " could not be read to its end.");
                }
                for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(200))) {
                    if (streams.contains(record.key())) {
                        frame(topic, record).ifPresent(frame -> sightings.add(new Sighting(frame, "")));
                    }
                }
            }
        }
        return sightings;
    }

    private static Optional<String> frame(Topic topic, ConsumerRecord<String, byte[]> record) throws IOException {
        if (topic == Topic.JSON_RESULTS) {
            return Optional.of(frame(JSON.readTree(record.value())));
        }
        Chunk chunk = Chunks.parse(record.value());
        return chunk.getIndex() == chunk.getCount() - 1
                ? Optional.of(record.key() + "/" + chunk.getFrameId())
                : Optional.empty();
    }

    private static String frame(JsonNode result) {
        return result.path("stream").asText() + "/" + result.path("id").asText();
    }

    private static String digest(Api report, JsonNode result) {
        if (!result.path("status").asText().equals("solved")) {
            return FAILED;
        }
        MessageDigest digest = Unchecked.call(() -> MessageDigest.getInstance("SHA-256"));
        digest.update(result.<ObjectNode>deepCopy().without("stored").toString().getBytes(UTF_8));
        JsonNode links = result.path("links");
        for (String link : List.of("field", "sd")) {
            if (links.has(link)) {
                digest.update(fetch(report, links.path(link).asText()).body());
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static Api.Reply fetch(Api report, String path) {
        return Api.insist(() -> report.get(path));
    }
}
