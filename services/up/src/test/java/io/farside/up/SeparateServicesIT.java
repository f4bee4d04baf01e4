package io.farside.up;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The four services as four processes on an outside broker, against {@code farside solve}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@SuppressWarnings("NullAway.Init")
class SeparateServicesIT {
    private final int kafkaPort = Loopback.freePort();
    private final Map<String, Client> clients = new HashMap<>();
    private final Map<String, Launched> services = new HashMap<>();
    private Path folder;
    private EmbeddedBroker broker;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        broker = EmbeddedBroker.start(folder.resolve("kafka"), kafkaPort);
        for (String name : List.of("ingest", "iterate", "optimize", "report")) {
            launch(name);
        }
        services.forEach((name, service) -> service.awaitReady(client(name)));
    }

    @AfterAll
    void stop() {
        services.values().forEach(Launched::close);
        broker.close();
    }

    @Test
    void giveTheSameAnswerAsTheCommand() throws IOException {
        compareWithCommand("default", Plates.csv(40, 56, 2), Map.of());
    }

    @Test
    void carryAFrameThatExceedsAKafkaRecordOnEveryTopic() throws IOException {
        // With a fixed number of steps no mode is dropped: 160,000 doubles at each hop.
        compareWithCommand("whole", Plates.csv(400, 400, 3), Map.of("steps", "20"));
    }

    @Test
    void refuseFramesWhileKafkaIsAwayAndCarryOnWhenItIsBack() {
        String stream = "/v1/streams/outage";
        String frame = Plates.csv(24, 32, 4);
        client("ingest").put(stream, Plates.DEFINITION).expect(201);
        client("ingest").post(stream + "/frames?id=before", "later", frame).expect(202);

        broker.close();
        Client.Reply refusal = client("ingest").post(stream + "/frames?id=during", "later", frame);
        broker = EmbeddedBroker.start(folder.resolve("kafka"), kafkaPort);

        refusal.expectProblem(503, "Kafka");
        assertThat(refusal.header("Retry-After")).isNotEmpty();
        await().atMost(Launched.PATIENCE)
                .untilAsserted(() -> client("ingest")
                        .post(stream + "/frames?id=after", "later", frame)
                        .expect(202));
        await().atMost(Launched.PATIENCE)
                .untilAsserted(
                        () -> assertThat(client("report").resultIds(stream)).containsExactly("after", "before"));
    }

    @Test
    void eachHasMetricsAndAnOpenApiDocument() {
        clients.values().forEach(client -> {
            assertThat(client.get("/q/metrics").expect(200).text()).contains("jvm_memory_used_bytes");
            client.get("/q/openapi").expect(200);
        });
    }

    private void compareWithCommand(String name, String frame, Map<String, String> more) throws IOException {
        Map<String, String> options =
                new HashMap<>(Map.of("diffusivity", "4mm^2/s", "time", "2s", "spacing", "1mm", "edges", "insulated"));
        options.putAll(more);
        Map<String, Object> definition = new HashMap<>(options);
        definition.putAll(Map.of("problem", "backward-heat", "learn", false));
        String stream = "/v1/streams/" + name;
        client("ingest").put(stream, Client.JSON.writeValueAsString(definition)).expect(201);
        client("ingest").post(stream + "/frames?id=a", "later", frame).expect(202);

        Path field = folder.resolve(name + ".npy");
        Path deviation = folder.resolve(name + "-sd.npy");
        List<String> arguments = new ArrayList<>(List.of(
                "solve",
                "backward-heat",
                "--later=" + Files.writeString(folder.resolve(name + ".csv"), frame),
                "--out=" + field,
                "--sd-out=" + deviation));
        options.forEach((key, value) -> arguments.add("--" + key + "=" + value));
        try (Launched command =
                Launched.jar(Path.of(System.getProperty("farside.cli.jar")), folder, Map.of(), arguments)) {
            assertThat(command.exitStatus()).as(command.output()).isZero();
        }

        assertThat(field)
                .hasBinaryContent(client("report")
                        .awaitFound(stream + "/results/a/field.npy")
                        .bytes());
        assertThat(deviation)
                .hasBinaryContent(
                        client("report").get(stream + "/results/a/sd.npy").bytes());
    }

    private void launch(String name) throws IOException {
        Client client = new Client(Loopback.freePort());
        clients.put(name, client);
        services.put(
                name,
                Launched.service(
                        name,
                        folder,
                        Map.of(
                                "FARSIDE_KAFKA_BOOTSTRAP_SERVERS",
                                Loopback.ADDRESS + ":" + kafkaPort,
                                "FARSIDE_INSTANCE",
                                "test",
                                "QUARKUS_HTTP_PORT",
                                Integer.toString(client.port()))));
    }

    private Client client(String name) {
        return requireNonNull(clients.get(name));
    }
}
