package io.farside.load.bench;

import io.farside.events.Topic;
import io.farside.load.Brokers;
import io.farside.load.Node;
import io.farside.load.Product;
import io.farside.load.Waiting;
import io.farside.testing.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Prints the pipeline's figures of docs/performance.md. Its arguments name the parts to run; without any, all run. */
public record PipelineBench(Product product) {
    private static final Duration WARM_UP = Duration.ofSeconds(100);
    private static final Duration MEASURE = Duration.ofSeconds(15);
    private static final int STREAMS = 32;
    private static final int THREADS = 16;
    private static final int WINDOW = 2000;

    /** As on a cluster, where copies take the place of syncing. The baseline's broker does not sync either. */
    private static final Map<String, String> UNSYNCED = Map.of("FARSIDE_UP_SYNC", "false");

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("farside-bench");
        PipelineBench bench =
                new PipelineBench(new Product(Path.of("dist/farside/bin/farside"), folder, List.of("-Xmx1g")));
        for (String part : arguments.length > 0 ? List.of(arguments) : List.of("throughput", "spread", "soak")) {
            switch (part) {
                case "throughput" -> bench.throughput();
                case "spread" -> bench.spread();
                case "soak" -> bench.soak();
                default ->
                    throw new IllegalArgumentException("The parts are throughput, spread and soak, not " + part + ".");
            }
        }
        Node.erase(folder);
        System.exit(0);
    }

    private void throughput() throws IOException {
        int kafkaPort = Ports.free();
        Node up = product.up("throughput", UNSYNCED, "--kafka-port=" + kafkaPort);
        Driver rows = new Driver(new Streams(up.api(), up.api(), Streams.Input.ROW, STREAMS), THREADS);
        rows.saturate(WARM_UP, WINDOW);
        double ours = rows.saturate(MEASURE, WINDOW);
        long[] ourLatency = rows.latency(MEASURE, ours / 2);
        Map<Topic, Integer> sizes = recordSizes(Node.ADDRESS + ":" + kafkaPort, rows);
        Driver readings = new Driver(new Streams(up.api(), up.api(), Streams.Input.READINGS, STREAMS), THREADS);
        readings.saturate(MEASURE, WINDOW / 2);
        say(
                "line protocol, to stored results: %.0f readings/s",
                Streams.SENSORS * readings.saturate(MEASURE, WINDOW / 2));
        Driver camera = new Driver(new Streams(up.api(), up.api(), Streams.Input.CAMERA, 2), 2);
        camera.saturate(MEASURE, 60);
        say("480x640 frames over HTTP, to stored results: %.0f frames/s", camera.saturate(MEASURE, 60));
        up.kill();

        Brokers broker = Brokers.start(product.folder().resolve("baseline"), 1, List.of("-Xmx1g", "-XX:+UseSerialGC"));
        try (PassThrough baseline = new PassThrough(broker.servers(), 2, STREAMS, sizes, product.folder())) {
            Driver driver = new Driver(baseline, 1);
            driver.saturate(WARM_UP.dividedBy(3), 10 * WINDOW);
            double theirs = driver.saturate(MEASURE, 10 * WINDOW);
            long[] atOurRate = driver.latency(MEASURE, ours / 2);
            long[] atItsHalf = driver.latency(MEASURE, theirs / 2);
            say("64-sensor frames, in records of %s bytes", sizes);
            say("  throughput: %.0f against the baseline's %.0f frames/s, ratio %.2f", ours, theirs, ours / theirs);
            say(
                    "  p50 and p99 at %.0f frames/s: %s against %s ms, ratio of p99 %.2f",
                    ours / 2,
                    Arrays.toString(ourLatency),
                    Arrays.toString(atOurRate),
                    (double) ourLatency[1] / atOurRate[1]);
            say("  the baseline's at half of its own throughput: %s ms", Arrays.toString(atItsHalf));
        }
        broker.nodes().forEach(Node::kill);
    }

    /** The mean size on each topic, over a moment of load. */
    private static Map<Topic, Integer> recordSizes(String servers, Driver driver) {
        Map<String, Object> settings = Map.of("bootstrap.servers", servers, "auto.offset.reset", "earliest");
        Map<Topic, IntSummaryStatistics> sizes = new EnumMap<>(Topic.class);
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(PassThrough.TOPICS.stream()
                    .map(topic -> new TopicPartition(topic.kafkaName(), 0))
                    .toList());
            while (sizes.size() < PassThrough.TOPICS.size()) {
                driver.pace(Duration.ofSeconds(1), 100);
                consumer.poll(Duration.ofSeconds(1))
                        .forEach(record -> sizes.computeIfAbsent(
                                        Topic.named(record.topic()).orElseThrow(), topic -> new IntSummaryStatistics())
                                .accept(record.value().length));
            }
        }
        Map<Topic, Integer> means = new EnumMap<>(Topic.class);
        sizes.forEach((topic, seen) -> means.put(topic, (int) seen.getAverage()));
        return means;
    }

    /** On one machine an added instance has no core of its own, so this shows its share of the work, and not a speed-up. */
    private void spread() throws IOException {
        Brokers broker = Brokers.start(product.folder().resolve("spread"), 1, List.of("-Xmx512m", "-XX:+UseSerialGC"));
        Map<String, String> settings = Map.of("FARSIDE_KAFKA_BOOTSTRAP_SERVERS", broker.servers());
        List<Node> nodes = new ArrayList<>(Stream.of("ingest", "report", "iterate", "optimize")
                .map(service -> product.service(service, 1, settings))
                .toList());
        nodes.forEach(Node::start);
        nodes.forEach(Node::awaitReady);
        Driver driver =
                new Driver(new Streams(nodes.get(0).api(), nodes.get(1).api(), Streams.Input.ROW, 200), THREADS);
        for (int instances = 1; instances <= 2; instances++) {
            if (instances > 1) {
                nodes.add(product.service("iterate", instances, settings).startReady());
                nodes.add(product.service("optimize", instances, settings).startReady());
            }
            driver.pace(Duration.ofSeconds(10), 100);
            Map<String, Double> shares = new TreeMap<>();
            nodes.forEach(node -> shares.put(node.name(), -handled(node)));
            driver.pace(Duration.ofSeconds(10), 100);
            nodes.forEach(node -> shares.merge(node.name(), handled(node), Double::sum));
            say("1000 frames of 200 streams, by instance: %s", shares);
        }
        nodes.forEach(Node::kill);
        broker.nodes().forEach(Node::kill);
    }

    private static double handled(Node node) {
        return Metrics.of(node.api()).sum("farside_stage_seconds_count", "");
    }

    /** At one frame a second for each stream, or if this machine falls behind with that, at one in two seconds. */
    private void soak() {
        if (!soak(1) && !soak(2)) {
            say("This machine keeps up with neither rate.");
        }
    }

    private boolean soak(int period) {
        int streams = 1000;
        double rate = (double) streams / period;
        Node up = product.up("soak-" + period, Map.of());
        Streams target = new Streams(up.api(), up.api(), Streams.Input.ROW, streams);
        Driver driver = new Driver(target, 50);
        driver.saturate(WARM_UP, 2 * WINDOW);
        long before = target.finished();
        AtomicBoolean hopeless = new AtomicBoolean();
        long start = System.currentTimeMillis();
        Waiting.together(() -> driver.paceUnless(hopeless::get, Duration.ofMinutes(10), rate), () -> {
            for (int minute = 1; minute <= 10 && !hopeless.get(); minute++) {
                Waiting.sleep(Duration.ofMillis(start + 60_000L * minute - System.currentTimeMillis()));
                Metrics metrics = Metrics.of(up.api());
                double behind = Math.min(System.currentTimeMillis() - start, 600_000) / 1000.0
                        - (metrics.sum("farside_results_total", "solved") - before) / rate;
                say(
                        "1000 streams, a frame each %d s, minute %2d: %5.1f s behind, %4.0f MB live at the last full collection, %4d MB resident",
                        period,
                        minute,
                        behind,
                        metrics.sum("jvm_gc_live_data_size_bytes", "") / 1e6,
                        up.residentBytes() / 1_000_000);
                hopeless.set(behind > 30);
            }
        });
        up.kill();
        return !hopeless.get();
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is in no library that we use.
    private static void say(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
