package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Chunk;
import io.farside.events.v1.Event;
import io.farside.runtime.kafka.KafkaCalls;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The four services as four processes, while things go wrong around them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FaultsIT {
    private static final String FRAME = Plates.csv(12, 16, 4);
    private static final String LETTERS = "/v1/dead-letters";
    private static final int MOST_LAG = 30;

    private SeparateServices services;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        services = new SeparateServices(
                folder,
                Map.of(
                        "FARSIDE_INGEST_MAX_LAG", Integer.toString(MOST_LAG),
                        "FARSIDE_TOPICS_PARTITIONS", "1",
                        "FARSIDE_TOPICS_RETENTION", "2d",
                        "FARSIDE_TOPICS_RETENTION_BYTES", "1G"));
        services.start();
    }

    @AfterAll
    void stop() {
        services.close();
    }

    @Test
    void withKafkaAwayFramesAreRefusedAndNoServiceIsReady() {
        String stream = define("outage");
        post(stream, "before").expect(202);

        services.stopKafka();
        try {
            Client.Reply refusal = post(stream, "during");
            refusal.expectProblem(503, "Kafka");
            assertThat(refusal.header("Retry-After")).isNotEmpty();
            for (String name : SeparateServices.NAMES) {
                eventually(() -> services.client(name).get("/q/health/ready").expect(503));
                services.client(name).get("/q/health/live").expect(200);
            }
        } finally {
            services.startKafka();
        }

        SeparateServices.NAMES.forEach(name -> services.process(name).awaitReady(services.client(name)));
        eventually(() -> post(stream, "after").expect(202));
        eventually(() -> assertThat(services.client("report").resultIds(stream)).containsExactly("after", "before"));
    }

    @Test
    void aPipelineThatIsFarBehindRefusesMoreAndLosesNothing() throws IOException {
        String stream = define("behind");
        services.process("optimize").process().destroy();
        services.process("optimize").exitStatus();
        List<String> taken = new ArrayList<>();

        Client.Reply refusal = await().atMost(Launched.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(
                        () -> {
                            Client.Reply reply = post(stream, "f" + taken.size());
                            if (reply.status() == 202) {
                                taken.add(0, "f" + taken.size());
                            }
                            return reply;
                        },
                        reply -> reply.status() != 202);
        services.launch("optimize");

        refusal.expectProblem(429, "records behind");
        assertThat(refusal.header("Retry-After")).isNotEmpty();
        eventually(() -> assertThat(services.client("report").resultIds(stream)).isEqualTo(taken));
        eventually(() -> post(stream, "later").expect(202));
        services.process("optimize").awaitReady(services.client("optimize"));
    }

    @Test
    void sigtermFinishesTheRequestUnderWayAndARestartAppliesTheRetention() throws Exception {
        String stream = define("drained");
        ConfigResource frames = new ConfigResource(ConfigResource.Type.TOPIC, Topic.FRAMES.kafkaName());
        String body = "--cut\r\nContent-Disposition: form-data; name=\"later\"; filename=\"f\"\r\n\r\n" + FRAME
                + "\r\n--cut--\r\n";
        try (Socket socket = new Socket(Loopback.ADDRESS, ingest().port());
                Admin admin = Admin.create(kafka())) {
            BufferedReader answer = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            socket.getOutputStream()
                    .write(("POST " + stream + "/frames?id=last HTTP/1.1\r\nHost: 127.0.0.1\r\nExpect: 100-continue\r\n"
                                    + "Content-Type: multipart/form-data; boundary=cut\r\nContent-Length: "
                                    + body.length() + "\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(answer.readLine()).contains("100");

            services.process("ingest").process().destroy();
            eventually(() -> ingest().get("/q/health/ready").expect(503));
            ingest().get(stream).expectProblem(503, "stopping");
            socket.getOutputStream().write(body.getBytes(UTF_8));

            assertThat(answer.lines().filter(line -> line.startsWith("HTTP")).findFirst())
                    .hasValue("HTTP/1.1 202 Accepted");
            services.process("ingest").exitStatus();
            services.client("report").awaitFound(stream + "/results/last");

            admin.incrementalAlterConfigs(Map.of(
                            frames,
                            List.of(new AlterConfigOp(
                                    new ConfigEntry("retention.ms", "-1"), AlterConfigOp.OpType.SET))))
                    .all()
                    .get();
            services.launch("ingest");
            services.process("ingest").awaitReady(ingest());
            var settings = admin.describeConfigs(List.of(frames)).all().get().get(frames);
            assertThat(settings.get("retention.ms").value()).isEqualTo("172800000");
            assertThat(settings.get("retention.bytes").value()).isEqualTo("1073741824");
        }
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "STREAMS",
                "READINGS",
                "BATCHES",
                "SENSORS",
                "BACKLOGS",
                "FRAMES",
                "SNAPSHOTS",
                "RESULTS",
                "DEAD_LETTERS"
            })
    void aPoisonRecordIsListedOnceAndStopsNothing(Topic topic) {
        String stream = define("after-" + topic);

        String id = produce(topic, "k".repeat(600_000), "<b>junk".getBytes(UTF_8));

        assertThat(letter(id).path("cause").asText()).isNotEmpty();
        assertThat(ingest().get(LETTERS + "/" + id + "/record").expect(200).text())
                .isEqualTo("<b>junk");
        post(stream, "a").expect(202);
        services.client("report").awaitFound(stream + "/results/a");
    }

    @Test
    void aReadingThatCameBeforeItsStreamCanBeReplayedOnce() {
        String id = produce(
                Topic.READINGS,
                "early",
                ("{\"sensor\": \"t1\", \"value\": 20, \"time\": " + Rod.START + "}").getBytes(UTF_8));
        assertThat(letter(id).path("replayed").asBoolean()).isFalse();
        ingest().put("/v1/streams/early", Rod.definition("")).expect(201);

        replay(id).expect(202);

        ingest().awaitSensors("/v1/streams/early", "/counts/used", "1");
        assertThat(letter(id).path("replayed").asBoolean()).isTrue();
        replay(id).expectProblem(409, "has been replayed");
        replay("nothing-0-0").expectProblem(404, "No dead letter");
    }

    @Test
    void aReplayedFrameReplacesItsFailedResult() throws IOException {
        String stream = define("mended");
        post(stream, "model").expect(202);
        Event.Builder event = lastFrame("mended").toBuilder();
        event.getFrameBuilder().setId("split");
        Chunk whole = Chunks.of(event.build()).get(0);
        Chunk head = whole.toBuilder()
                .setCount(2)
                .setData(whole.getData().substring(0, 100))
                .build();
        Chunk tail = head.toBuilder()
                .setIndex(1)
                .setData(whole.getData().substring(100))
                .build();
        String id = produce(Topic.FRAMES, "mended", tail.toByteArray());
        Client report = services.client("report");
        assertThat(report.awaitFound(stream + "/results/split")
                        .json()
                        .at("/failure/cause")
                        .asText())
                .contains("never arrived");
        produce(Topic.FRAMES, "mended", head.toByteArray());
        letter(id);

        replay(id).expect(202);

        eventually(() -> report.get(stream + "/results/split/field.npy").expect(200));
        assertThat(report.resultIds(stream)).containsExactly("split", "model");
    }

    /** Reads the list in small pages. */
    private JsonNode letter(String id) {
        List<JsonNode> found = new ArrayList<>();
        eventually(() -> {
            found.clear();
            for (String next = LETTERS + "?limit=5"; next != null; ) {
                JsonNode page = ingest().get(next).expect(200).json();
                page.path("items")
                        .forEach(item -> found.addAll(item.path("id").asText().equals(id) ? List.of(item) : List.of()));
                next = page.path("next").textValue();
            }
            assertThat(found).hasSize(1);
        });
        return found.get(0);
    }

    private Client.Reply replay(String id) {
        return ingest().postMultipart(LETTERS + "/" + id + "/replay", "");
    }

    /** Returns the id that its letter would have. */
    private String produce(Topic topic, String key, byte[] value) {
        try (var producer = new KafkaProducer<>(kafka(), new StringSerializer(), new ByteArraySerializer())) {
            long offset = KafkaCalls.answer(
                            producer.send(new ProducerRecord<>(topic.kafkaName(), key, value)), Launched.PATIENCE)
                    .offset();
            return topic.kafkaName() + "-0-" + offset;
        }
    }

    private Event lastFrame(String stream) throws IOException {
        try (var consumer = new KafkaConsumer<>(kafka(), new StringDeserializer(), new ByteArrayDeserializer())) {
            TopicPartition frames = new TopicPartition(Topic.FRAMES.kafkaName(), 0);
            consumer.assign(List.of(frames));
            consumer.seekToBeginning(List.of(frames));
            while (true) {
                for (var record : consumer.poll(Launched.PATIENCE)) {
                    if (stream.equals(record.key())) {
                        return Event.parseFrom(Chunks.parse(record.value()).getData());
                    }
                }
            }
        }
    }

    private Map<String, Object> kafka() {
        return Map.of("bootstrap.servers", services.kafka());
    }

    private String define(String name) {
        ingest().put("/v1/streams/" + name, Plates.DEFINITION).expect(201);
        return "/v1/streams/" + name;
    }

    private Client.Reply post(String stream, String id) {
        return ingest().post(stream + "/frames?id=" + id, "later", FRAME);
    }

    private Client ingest() {
        return services.client("ingest");
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(Launched.PATIENCE).untilAsserted(assertion);
    }
}
