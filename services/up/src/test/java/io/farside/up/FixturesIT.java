package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.DeadLetter;
import io.farside.testing.Ports;
import io.farside.testing.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** This release on the topics, state and databases that each earlier one left. */
class FixturesIT {
    private static final String SETS = "io.farside.up.Fixture#all";
    private static final String ROD = "/v1/streams/rod";

    @ParameterizedTest
    @MethodSource(SETS)
    void upServesWhatWasStoredAndFinishesWhatWasWaiting(Fixture fixture, @TempDir Path folder) throws IOException {
        int kafkaPort = Ports.free();
        TopicRecords kafka = new TopicRecords(Loopback.ADDRESS + ":" + kafkaPort);
        Path data = Files.createDirectory(folder.resolve("data"));
        Files.copy(fixture.dataVersion(), data.resolve(fixture.dataVersion().getFileName()));
        Files.copy(fixture.sqlite(), data.resolve("results.db"));
        try (var unused = EmbeddedBroker.start(data.resolve("kafka"), kafkaPort)) {
            fixture.load(kafka, fixture.topics().keySet());
        }
        Client client = new Client(Ports.free());
        try (Launched up = Launched.service(
                "up",
                folder,
                Map.of("FARSIDE_TOPICS_PARTITIONS", "1"),
                "--port=" + client.port(),
                "--kafka-port=" + kafkaPort,
                "--data=" + data)) {
            up.awaitReady(client);
            // From an open window, a batch and JSON readings.
            client.awaitSensors(ROD, "/waiting", Integer.toString(Rod.SENSORS));
            client.flush(ROD);
            client.awaitSensors(ROD, "/frames", "2");

            Fixture.Answers answers = fixture.answers();
            answers.finished().forEach((stream, finished) -> {
                List<Answer> now = await().atMost(Launched.PATIENCE)
                        .until(() -> Answer.allOf(client, stream), served -> served.size() >= finished.size());
                assertThat(now).zipSatisfy(finished, Answer::assertAgreesWith);
                assertKept(
                        now,
                        answers.stored().get(stream).stream()
                                .filter(old -> !old.path().endsWith("/history"))
                                .toList());
            });
            if (answers.alerts() != null) {
                assertThat(client.get(ROD + "/probes/alerts").json().path("items"))
                        .containsAll(answers.alerts())
                        .last()
                        .satisfies(first -> assertThat(
                                        first.at("/acknowledged/note").asText())
                                .isEqualTo("Seen"));
            }
            client.get("/v1/streams/deleted").expect(404);
            assertOnlyTheOldDeadLetter(kafka);
            assertExportsKeepTheirKeys(fixture, kafka);
        }
    }

    @Tag("tools")
    @ParameterizedTest
    @MethodSource(SETS)
    void reportServesARestoredPostgresqlDump(Fixture fixture, @TempDir Path folder) throws IOException {
        try (Postgres postgres = Postgres.start()) {
            postgres.client(
                    "pg_restore",
                    "--dbname=" + Postgres.DATABASE,
                    fixture.postgresDump().toString());
            Map<String, String> environment = new HashMap<>(postgres.environment(Postgres.DATABASE));
            // The results grow older with every day that the fixture is kept.
            environment.put("FARSIDE_REPORT_RETENTION", "0");
            try (SeparateServices services = new SeparateServices(folder, environment)) {
                services.startKafka();
                fixture.load(
                        new TopicRecords(services.kafka()),
                        List.of(Topic.STREAMS.kafkaName(), Topic.SHAPES.kafkaName()));
                services.launch("report");
                Client report = services.client("report");
                services.process("report").awaitReady(report);

                fixture.answers()
                        .stored()
                        .forEach((stream, stored) ->
                                assertThat(Answer.allOf(report, stream)).zipSatisfy(stored, Answer::assertKeeps));
            }
        }
    }

    private static void assertKept(List<Answer> now, List<Answer> stored) {
        assertThat(stored)
                .isNotEmpty()
                .allSatisfy(old -> assertThat(now)
                        .filteredOn(answer -> answer.path().equals(old.path()))
                        .singleElement()
                        .satisfies(answer -> answer.assertKeeps(old)));
    }

    private static void assertOnlyTheOldDeadLetter(TopicRecords kafka) throws IOException {
        List<TopicRecords.Entry> letters = kafka.read(Topic.DEAD_LETTERS.kafkaName());
        assertThat(letters).hasSize(1);
        DeadLetter letter =
                DeadLetter.parseFrom(Chunks.parse(letters.get(0).value()).getData());
        assertThat(letter.getRecordValue().toStringUtf8()).isEqualTo("junk");
        assertThat(letter.getTopic()).isEqualTo(Topic.FRAMES.kafkaName());
        assertThat(letter.getFailure().getService()).isEqualTo("iterate");
    }

    /** Both releases exported the same frame last. */
    private static void assertExportsKeepTheirKeys(Fixture fixture, TopicRecords kafka) throws IOException {
        String topic = Topic.JSON_RESULTS.kafkaName();
        List<TopicRecords.Entry> before = fixture.topics().get(topic).records();
        List<TopicRecords.Entry> after = kafka.read(topic);
        assertThat(after).hasSize(before.size() + 3);
        JsonNode old = Client.JSON.readTree(before.get(before.size() - 1).value());
        JsonNode now = Client.JSON.readTree(after.get(after.size() - 1).value());
        assertThat(now.fieldNames())
                .toIterable()
                .containsAll(old.propertyStream().map(Map.Entry::getKey).toList());
        for (String key : List.of("/version", "/id", "/field/shape", "/field/positions")) {
            assertThat(now.at(key)).isEqualTo(old.at(key));
        }
    }
}
