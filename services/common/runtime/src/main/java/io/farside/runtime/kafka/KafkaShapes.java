package io.farside.runtime.kafka;

import com.google.protobuf.ByteString;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.UnreadableRecordException;
import io.farside.runtime.service.UnavailableException;
import io.farside.solver.ShapeStore;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jboss.logging.Logger;

/**
 * Keeps shapes' modes on a compacted topic, in pieces keyed ID/INDEX/COUNT. Ingest computes and writes them before the
 * first frame that needs them, outside any transaction; the later services read them when they first map samples.
 */
@Singleton
final class KafkaShapes implements ShapeStore {
    private static final Logger LOG = Logger.getLogger(KafkaShapes.class);
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final TopicPartition PARTITION = new TopicPartition(Topic.SHAPES.kafkaName(), 0);

    private static final Pattern KEY = Pattern.compile("[^/]+/\\d{1,6}/[1-9]\\d{0,5}");

    private final KafkaSettings settings;
    private final Cluster cluster;
    private final Set<String> kept = ConcurrentHashMap.newKeySet();

    KafkaShapes(KafkaSettings settings, Cluster cluster) {
        this.settings = settings;
        this.cluster = cluster;
    }

    @Override
    public Optional<byte[]> find(String id) {
        long end = KafkaCalls.answer(cluster.endOffset(PARTITION), PATIENCE);
        SortedMap<Integer, ByteString> pieces = new TreeMap<>();
        try (TopicReader consumer = new TopicReader(settings, settings.over(Map.of()))) {
            consumer.assign(List.of(PARTITION));
            consumer.seekToBeginning(List.of(PARTITION));
            while (consumer.position(PARTITION, PATIENCE) < end) {
                var records = consumer.poll(PATIENCE);
                if (records.isEmpty() && consumer.position(PARTITION, PATIENCE) < end) {
                    throw new UnavailableException("A shape's modes could not be read from Kafka in time.");
                }
                for (ConsumerRecord<String, byte[]> record : records) {
                    if (record.key() == null || record.value() == null) {
                        continue;
                    }
                    if (!KEY.matcher(record.key()).matches()) {
                        consumer.setAside(
                                record, new UnreadableRecordException("The record's key is not ID/INDEX/COUNT."));
                    } else if (record.key().startsWith(id + "/")) {
                        String[] key = record.key().split("/", -1);
                        pieces.put(Integer.parseInt(key[1]), ByteString.copyFrom(record.value()));
                        int count = Integer.parseInt(key[2]);
                        if (pieces.headMap(count).size() == count) {
                            kept.add(id);
                            return Optional.of(
                                    ByteString.copyFrom(pieces.headMap(count).values())
                                            .toByteArray());
                        }
                    }
                }
            }
        }
        return Optional.empty();
    }

    @Override
    public void keep(String id, Supplier<byte[]> modes) {
        if (kept.contains(id)) {
            return;
        }
        List<ByteString> pieces = Chunks.pieces(ByteString.copyFrom(modes.get()));
        var producer = new KafkaProducer<>(settings.over(Map.of()), new StringSerializer(), new ByteArraySerializer());
        try {
            for (int index = 0; index < pieces.size(); index++) {
                String key = id + "/" + index + "/" + pieces.size();
                byte[] piece = pieces.get(index).toByteArray();
                KafkaCalls.answer(producer.send(new ProducerRecord<>(PARTITION.topic(), key, piece)), PATIENCE);
            }
        } finally {
            producer.close(Duration.ZERO);
        }
        kept.add(id);
    }

    @Override
    public void progress(double share) {
        LOG.infof("Computing a shape's modes: %d %%", Math.round(100 * share));
    }
}
