package io.farside.load.bench;

import static java.util.Objects.requireNonNull;

import io.farside.events.StreamsTuning;
import io.farside.events.Topic;
import io.farside.runtime.stage.PacedConsumer;
import io.farside.runtime.stage.StageClients;
import io.farside.testing.Unchecked;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/** The baseline: Kafka Streams over the pipeline's three topics, with its settings and record sizes, and no work. */
final class PassThrough implements Target, AutoCloseable {
    static final List<Topic> TOPICS = List.of(Topic.FRAMES, Topic.SNAPSHOTS, Topic.RESULTS);

    private final Map<Topic, Integer> sizes;
    private final int streams;
    private final List<KafkaStreams> hops = new ArrayList<>();
    private final Producer<String, byte[]> producer;
    private final AtomicLong finished = new AtomicLong();
    private final Queue<long[]> arrivals = new ConcurrentLinkedQueue<>();

    PassThrough(String servers, int partitions, int streams, Map<Topic, Integer> sizes, Path folder) {
        this.sizes = sizes;
        this.streams = streams;
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
            List<NewTopic> topics = TOPICS.stream()
                    .map(topic -> new NewTopic(topic.kafkaName(), partitions, (short) 1))
                    .toList();
            Unchecked.call(() -> admin.createTopics(topics).all().get());
        }
        for (int hop = 0; hop < TOPICS.size(); hop++) {
            Map<String, Object> settings = new HashMap<>(StreamsTuning.SETTINGS);
            settings.put("bootstrap.servers", servers);
            settings.put("application.id", "hop-" + hop);
            settings.put("state.dir", folder.toString());
            hops.add(new KafkaStreams(
                    topology(hop), new StreamsConfig(settings), new StageClients("hop-" + hop, Set.of())));
        }
        hops.forEach(KafkaStreams::start);
        producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", servers, "linger.ms", 0),
                new StringSerializer(),
                new ByteArraySerializer());
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A record that is lost is never finished, which fails the run.
    public void send(int thread, long frame, long due) {
        producer.send(
                new ProducerRecord<>(Topic.FRAMES.kafkaName(), "row-" + frame % streams, record(Topic.FRAMES, due)));
    }

    @Override
    public long finished() {
        return finished.get();
    }

    @Override
    public long[] latenciesSince(long epochMillis) {
        return arrivals.stream()
                .filter(times -> times[0] >= epochMillis)
                .mapToLong(times -> times[1] - times[0])
                .toArray();
    }

    @Override
    public void close() {
        producer.close();
        hops.forEach(KafkaStreams::close);
    }

    private Topology topology(int hop) {
        String from = TOPICS.get(hop).kafkaName();
        Topology topology = new Topology()
                .addSource("in", new StringDeserializer(), new ByteArrayDeserializer(), from)
                .addProcessor("hop", () -> new Hop(hop + 1), "in");
        if (hop + 1 < TOPICS.size()) {
            String to = TOPICS.get(hop + 1).kafkaName();
            topology.addSink("out", to, new StringSerializer(), new ByteArraySerializer(), "hop");
        }
        return topology;
    }

    private byte[] record(Topic topic, long due) {
        return ByteBuffer.allocate(requireNonNull(sizes.get(topic)))
                .putLong(due)
                .array();
    }

    /** Passes a record on at the next topic's size, or counts it after the last. It commits as a stage does. */
    private final class Hop extends ContextualProcessor<String, byte[], String, byte[]> {
        private final int next;

        Hop(int next) {
            this.next = next;
        }

        @Override
        public void process(Record<String, byte[]> input) {
            PacedConsumer.worked(context());
            long due = ByteBuffer.wrap(input.value()).getLong();
            if (next < TOPICS.size()) {
                context().forward(input.withValue(record(TOPICS.get(next), due)));
            } else {
                arrivals.add(new long[] {due, System.currentTimeMillis()});
                finished.incrementAndGet();
            }
        }

        @Override
        public void close() {
            PacedConsumer.closed();
        }
    }
}
