package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.farside.events.Topic;
import io.farside.runtime.kafka.KafkaCalls;
import io.farside.testing.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged {@code farside up}, through its HTTP API. Each test has a stream of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 5, unit = TimeUnit.MINUTES)
@SuppressWarnings("NullAway.Init")
class UpIT {
    private static final String FRAME = Plates.csv(24, 32, 1);

    private final Client client = new Client(Ports.free());
    private final int kafkaPort = Ports.free();
    private Path folder;
    private Launched up;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        launch();
    }

    @AfterAll
    void stop() {
        up.close();
    }

    @Test
    void servesAResultInEveryForm() {
        String stream = define("forms");
        String result = client.post(stream + "/frames?time=2025-03-01T12:00:00+02:00", "later", FRAME)
                .expect(202)
                .json()
                .path("result")
                .asText();

        JsonNode summary = client.awaitFound(result).json();
        assertThat(summary.path("status").asText()).isEqualTo("solved");
        assertThat(summary.path("time").asText()).isEqualTo("2025-03-01T10:00:00Z");
        assertThat(summary.path("method").asText()).isEqualTo("soft");
        summary.path("links").forEach(link -> client.get(link.asText()).expect(200));
        assertThat(client.get(result + "/sd.csv").text().lines()).hasSize(24);
        assertThat(client.get(result + "/field.png").bytes()).startsWith(0x89, 'P', 'N', 'G');
        assertThat(client.get(result + "/sd.png").bytes()).startsWith(0x89, 'P', 'N', 'G');
        assertThat(client.get(result + "/field.nc").bytes()).startsWith('C', 'D', 'F');
        assertThat(client.get(result + "/field.asc").text()).startsWith("ncols");
        assertThat(client.get(result + "/field.tif").expect(200).header("Content-Type"))
                .startsWith("image/tiff");
        JsonNode snapshots = client.get(result + "/snapshots").json();
        assertThat(snapshots.findValuesAsText("steps")).startsWith("1", "10", "100");
        assertThat(client.get(snapshots.at("/items/0/field").asText())
                        .expect(200)
                        .bytes())
                .isNotEqualTo(
                        client.get(snapshots.path("limit").asText()).expect(200).bytes());
    }

    @Test
    void aSmallUploadAndALargeOneGiveTheSameResult() {
        String stream = "/v1/streams/sizes";
        client.put(stream, Plates.DEFINITION + "learn: false").expect(201);
        String padding = "# a remark\n".repeat(2000);
        assertThat(FRAME.length()).isLessThan(16_000);

        solve(stream, "small");
        client.post(stream + "/frames?id=large", "later", padding + FRAME).expect(202);

        assertThat(client.awaitFound(stream + "/results/large/field.npy").bytes())
                .isEqualTo(client.get(stream + "/results/small/field.npy").bytes());
        client.postMultipart(stream + "/frames", "--cut\r\n" + padding).expectProblem(400, "boundary");
    }

    @Test
    void namesTheCauseOfEachRefusalAndCarriesOn() {
        String stream = define("refusals");

        client.put(stream, "diffusivity: 1").expectProblem(422, "problem");
        client.put(stream, Plates.DEFINITION + "colour: red").expectProblem(422, "colour");
        client.put(stream, Plates.DEFINITION + "learn: perhaps").expectProblem(422, "perhaps");
        client.put(stream, Plates.DEFINITION + "keepResults: 0").expectProblem(422, "keepResults");
        client.put(stream, "#".repeat(300_000)).expectProblem(413, "at most");
        client.put("/v1/streams/a%3Cb", Plates.DEFINITION).expectProblem(422, "a<b");
        client.post("/v1/streams/absent/frames", "later", FRAME).expectProblem(404, "absent");
        client.post(stream + "/frames", "earlier", FRAME).expectProblem(422, "earlier");
        client.post(stream + "/frames", "later", "1,2,3\n4,5\n6,7,8\n").expectProblem(422, "later");
        client.post(stream + "/frames?id=a/b", "later", FRAME).expectProblem(422, "a/b");
        client.post(stream + "/frames?time=noon", "later", FRAME).expectProblem(422, "noon");
        client.postMultipart(stream + "/frames", "--cut\r\n").expectProblem(400, "boundary");
        client.get(stream + "/results?limit=1001").expectProblem(422, "1000");
        client.get(stream + "/results?cursor=x").expectProblem(422, "cursor");
        client.get(stream + "/results/none").expectProblem(404, "none");
        client.get("/v1/streams/absent/events").expectProblem(404, "absent");
        client.get("/v2").expectProblem(404, "route");

        solve(stream, "good");
        assertThat(client.resultIds(stream)).containsExactly("good");
    }

    @Test
    void aStreamDefinedAgainAfterDeletionStartsEmpty() {
        String stream = define("reborn");
        solve(stream, "a");
        solve(stream, "b");
        client.put(stream, Plates.DEFINITION + "method: cutoff").expect(200);
        assertThat(client.resultIds(stream)).containsExactly("b", "a");

        client.delete(stream).expect(204);
        client.get(stream + "/results/a").expectProblem(404, "reborn");
        assertThat(client.get("/v1/streams").json().findValuesAsText("name")).doesNotContain("reborn");
        client.put(stream, Plates.DEFINITION + "method: cutoff").expect(201);

        assertThat(solve(stream, "a").path("method").asText()).isEqualTo("cutoff");
        assertThat(client.resultIds(stream)).containsExactly("a");
    }

    @Test
    void keepsOnlyAsManyResultsAsAskedAndStillKnowsTheirIds() {
        String stream = "/v1/streams/short";
        client.put(stream, Plates.DEFINITION + "keepResults: 2").expect(201);

        for (String id : List.of("a", "b", "c", "d", "a")) {
            client.post(stream + "/frames?id=" + id, "later", FRAME).expect(202);
        }
        solve(stream, "e");

        await().atMost(Launched.PATIENCE)
                .untilAsserted(() -> assertThat(client.resultIds(stream)).containsExactly("e", "d"));
    }

    @Test
    void anEventStreamGivesNewResultsResumesAndEndsWithItsStream() {
        String stream = define("live");
        solve(stream, "before");
        List<String> first;
        try (Stream<String> lines = client.follow(stream + "/events", Map.of())) {
            solve(stream, "one");
            // An opening comment brings an id too, so take the one that comes with the data.
            first = new ArrayList<>();
            assertThat(lines.filter(line -> !line.isEmpty())
                            .anyMatch(line -> first.add(line) && line.startsWith("data:")))
                    .isTrue();
        }
        assertThat(first.get(first.size() - 1)).contains("\"id\":\"one\"");
        String lastId = first.get(first.size() - 2).substring("id:".length()).strip();
        solve(stream, "two");

        try (Stream<String> lines = client.follow(stream + "/events", Map.of("Last-Event-ID", lastId))) {
            var results = lines.filter(line -> line.startsWith("data:")).iterator();
            assertThat(results.next()).contains("\"id\":\"two\"");
            client.delete(stream).expect(204);
            assertThat(results.hasNext()).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({"FRAMES, iterate", "SNAPSHOTS, optimize", "RESULTS, report"})
    void aForeignRecordIsSetAsideAndShownAsFailed(Topic topic, String service) {
        String name = "poisoned-" + service;
        String stream = define(name);
        Map<String, Object> kafka = Map.of("bootstrap.servers", Loopback.ADDRESS + ":" + kafkaPort);
        try (var producer = new KafkaProducer<>(kafka, new StringSerializer(), new StringSerializer())) {
            KafkaCalls.answer(
                    producer.send(new ProducerRecord<>(topic.kafkaName(), name, "<b>junk")), Launched.PATIENCE);
        }

        solve(stream, "after");

        JsonNode failed = client.get(stream + "/results").json().at("/items/1");
        assertThat(failed.at("/failure/service").asText()).isEqualTo(service);
        client.get(failed.at("/links/self").asText() + "/field.npy").expectProblem(409, service);
        // Report stores a result just before the commit that shows its letter.
        await().atMost(Launched.PATIENCE)
                .untilAsserted(() -> assertThat(client.get("/v1/dead-letters")
                                .expect(200)
                                .json()
                                .findValuesAsText("key"))
                        .contains(name));
    }

    @Test
    void aKillLosesNoFrameDoublesNoneAndKeepsWhatWasLearned() throws IOException {
        String stream = define("killed");
        String undisturbed = define("undisturbed");
        postSteadyScene(stream, 20);

        up.close();
        launch();
        postSteadyScene(stream, 21);
        postSteadyScene(undisturbed, 21);

        assertThat(client.awaitFound(stream + "/results/f20")
                        .json()
                        .path("frames")
                        .asInt())
                .isGreaterThan(1);
        assertThat(client.get(stream + "/results/f20/field.npy").bytes())
                .isEqualTo(client.awaitFound(undisturbed + "/results/f20/field.npy")
                        .bytes());
        assertThat(client.resultIds(stream)).hasSize(21).isEqualTo(client.resultIds(undisturbed));
    }

    @Test
    void onlyAChangedDefinitionDropsWhatWasLearned() {
        String stream = define("relearning");
        postSteadyScene(stream, 3);

        client.put(stream, Plates.DEFINITION).expect(200);
        assertThat(solve(stream, "same").path("frames").asInt()).isGreaterThan(1);

        client.put(stream, Plates.DEFINITION + "keepResults: 9").expect(200);
        assertThat(solve(stream, "changed").path("frames").asInt()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo-cauchy", "demo-wave", "demo-backward-heat", "demo-pipe"})
    void theDemoIsMarkedAsSimulatedAndComesCloseToItsTruth(String name) {
        JsonNode result = await().atMost(Launched.PATIENCE)
                .until(
                        () -> client.get("/v1/streams/" + name + "/results")
                                .json()
                                .at("/items/0"),
                        JsonNode::isObject);

        assertThat(result.path("simulated").asBoolean()).isTrue();
        assertThat(result.path("errorAgainstTruth").asDouble()).isStrictlyBetween(0.0, 0.15);
        client.get(result.at("/links/truth").asText()).expect(200);
        assertThat(client.get("/page/streams").text()).contains(name);
    }

    @Test
    void theDemoRecoversTheFaceOfItsDie() {
        String stream = "/v1/streams/" + SimulatedDie.STREAM;
        JsonNode result = await().atMost(Launched.PATIENCE)
                .until(
                        () -> client.get(stream + "/results").json().at("/items/0"),
                        item -> item.path("estimate").isObject());

        assertThat(result.at("/probes/0/value")).isEqualTo(result.at("/estimate/value"));
        // The face swings by 140 K.
        assertThat(result.at("/estimate/value").asDouble())
                .isCloseTo(
                        SimulatedDie.temperature(
                                0,
                                Instant.parse(result.at("/estimate/time").asText())
                                        .toEpochMilli()),
                        within(15.0));
    }

    @Test
    void aProbeHasAHistoryAnAlertAndGaugesThatGoWithItsStream() {
        String stream = "/v1/streams/probed";
        client.put(stream, Plates.DEFINITION + """
                        probes:
                          - {name: 'spot "A"', at: [16mm, 8mm], above: 0.5}
                          - {name: beyond, at: [1m, 1m]}
                        """).expect(201);
        client.post(stream + "/frames?id=first", "later", FRAME).expect(202);
        client.post(stream + "/frames?id=second", "later", FRAME).expect(202);

        JsonNode probes = client.awaitFound(stream + "/results/second").json().path("probes");
        double there = Double.parseDouble(client.get(stream + "/results/second/field.csv")
                .text()
                .lines()
                .toList()
                .get(8)
                .split(",")[16]);
        assertThat(probes.at("/0/value").asDouble()).isCloseTo(there, within(1e-6));
        assertThat(probes.at("/0/alert").asBoolean()).isTrue();
        assertThat(probes.at("/1/error").asText()).contains("outside");
        JsonNode present = client.get(stream + "/probes").json().path("items");
        present.forEach(item -> assertThat(((ObjectNode) item).remove("since")).isNotNull());
        assertThat(present).isEqualTo(probes);
        JsonNode page = client.get(stream + "/probes/history?limit=1&probe=spot+%22A%22")
                .json();
        assertThat(page.findValuesAsText("result")).containsExactly("second");
        assertThat(client.get(page.path("next").asText()).json().findValuesAsText("result"))
                .containsExactly("first");
        assertThat(client.get(stream + "/probes/history.csv").text().lines()).hasSize(5);
        client.get(stream + "/probes/history?probe=other").expectProblem(404, "no probe named 'other'");
        await().atMost(Launched.PATIENCE)
                .untilAsserted(() -> assertThat(client.get("/q/metrics").text())
                        .contains("farside_probe_alert{probe=\"spot \\\"A\\\"\",stream=\"probed\"} 1.0"));

        client.delete(stream).expect(204);
        await().atMost(Launched.PATIENCE)
                .until(() -> !client.get("/q/metrics").text().contains("stream=\"probed\""));
    }

    @Test
    void servesThePageUnderAStrictPolicy() {
        assertThat(client.get("/").expect(200).header("Content-Security-Policy"))
                .startsWith("default-src 'none'")
                .doesNotContain("unsafe");
    }

    @Test
    void describesItsRoutes() {
        assertThat(client.get("/q/openapi").text()).contains("/v1/streams/{name}/frames", "/v1/streams/{name}/results");
    }

    @Test
    void refusesBadFlagsATakenPortAndAFolderInUseInOneLine() throws IOException {
        Map<String, List<String>> cases = Map.of(
                "--prot",
                List.of("--prot=1"),
                "port " + client.port(),
                List.of("--port=" + client.port()),
                "is using",
                List.of("--port=" + Ports.free(), "--data=" + data()));
        for (Map.Entry<String, List<String>> refusal : cases.entrySet()) {
            try (Launched second =
                    Launched.service("up", folder, Map.of(), refusal.getValue().toArray(String[]::new))) {
                assertThat(second.exitStatus()).isEqualTo(2);
                assertThat(second.output()).hasLineCount(1).contains(refusal.getKey());
            }
        }
    }

    @Test
    void solvesLineProtocolAsTheCommandSolvesTheSameTable() throws IOException {
        String stream = "/v1/streams/rod";
        JsonNode definition = client.put(stream, Rod.definition("learn: false"))
                .expect(201)
                .json()
                .path("definition");
        assertThat(client.put(stream, definition.toString()).expect(200).json().path("definition"))
                .isEqualTo(definition);
        StringBuilder lines = new StringBuilder("junk\nrod t5=1 " + Rod.START + "\n");
        StringBuilder table = new StringBuilder("x,value\n");
        for (int sensor = 0; sensor < Rod.SENSORS; sensor++) {
            double value = sensor == 5 ? Double.NaN : Rod.value(sensor, 0);
            lines.append("rod,host=a\\ b,sensor=t" + sensor + " value=" + value + " " + Rod.START + "000\n");
            table.append(2 * sensor + "e-3," + value + "\n");
        }

        Client.Reply partial = client.write("bucket=rod&precision=ms", lines.toString());

        partial.expectProblem(422, "Line 1");
        assertThat(partial.json().path("message").asText()).contains("Readings kept: 15", "precision=s");
        JsonNode sensors = client.flush(stream);
        assertThat(sensors.path("counts"))
                .hasToString("{\"used\":15,\"not-a-number\":1,\"wrong-unit\":1,\"unreadable\":1}");
        assertThat(sensors.at("/items/5/state").asText()).isEqualTo("stale");
        assertThat(sensors.at("/items/4/last/value").asDouble()).isEqualTo(Rod.value(4, 0));
        assertThat(client.get("/q/metrics").text())
                .contains("farside_readings_total{outcome=\"wrong-unit\",stream=\"rod\"} 1.0");
        String result = stream + "/results/" + Rod.frameId(0);
        assertThat(client.awaitFound(result).json().path("warnings").findValuesAsText("code"))
                .contains("stale-sensors");
        Launched.farside(
                        folder,
                        "solve",
                        "--settings=" + Files.writeString(folder.resolve("rod.yaml"), Rod.definition("")),
                        "--later=" + Files.writeString(folder.resolve("rod.csv"), table),
                        "--out=rod.npy")
                .finish(0);
        assertThat(folder.resolve("rod.npy"))
                .hasBinaryContent(client.get(result + "/field.npy").bytes());

        client.write("bucket=rod", "rod t1=1").expect(204);
        client.write("bucket=absent", "rod t1=1").expectProblem(404, "absent");
        client.write("bucket=rod&precision=h", "rod t1=1").expectProblem(422, "precision");
        client.write("bucket=rod", " ".repeat(9 << 20)).expectProblem(413, "unpacked");
        client.writePacked("bucket=rod", new byte[] {1, 2, 3}).expectProblem(400, "gzip");
        client.delete(stream).expect(204);
        await().atMost(Launched.PATIENCE)
                .until(() -> !client.get("/q/metrics").text().contains("stream=\"rod\""));
    }

    @Test
    void sendReplaysALogAndSaysWhenItWasLate() throws IOException {
        String stream = "/v1/streams/replayed";
        client.put(stream, Rod.definition("")).expect(201);
        Files.writeString(folder.resolve("log.csv"), Rod.log(4).replace("t7,", "middle,"));
        String[] send = {"send", "replayed", "--url=" + url(), "--log=log.csv", "--sensor=t7=middle"};

        assertThat(Launched.farside(folder, send).finish(0)).contains("4/4", "4 frames", "64 used");
        assertThat(Launched.farside(folder, send).finish(2)).contains("16 duplicate", "48 late");

        client.awaitFound(stream + "/results/" + Rod.frameId(3) + "/field.csv");
        assertThat(client.resultIds(stream)).hasSize(4);
    }

    @Test
    void sendPostsAFolderAndPassesOnWhatTheReadersNoted() throws IOException {
        String stream = define("sent");
        Path frames = Files.createDirectory(folder.resolve("frames"));
        Files.writeString(frames.resolve("a bad one.csv"), "1,2,3\n4,5\n6,7,8\n");
        Files.writeString(frames.resolve("Thumbs.db"), "no frame");
        Files.writeString(frames.resolve("b & gap.csv"), FRAME.replaceFirst("^[^,]+", "-9999"));

        assertThat(Launched.farside(folder, "send", "sent", "frames", "--url=" + url())
                        .finish(2))
                .contains("a bad one.csv: part 'later'", "b & gap.csv: warning:", "Sent 1 of 2 frames");

        List<String> ids =
                await().atMost(Launched.PATIENCE).until(() -> client.resultIds(stream), found -> !found.isEmpty());
        assertThat(ids).singleElement().asString().startsWith("b___gap-");
        assertThat(client.get(stream + "/results/" + ids.get(0))
                        .json()
                        .path("warnings")
                        .findValuesAsText("code"))
                .contains("file-layout");
    }

    private String url() {
        return "http://" + Loopback.ADDRESS + ":" + client.port();
    }

    private void launch() throws IOException {
        up = Launched.service(
                "up",
                folder,
                Map.of(),
                "--port=" + client.port(),
                "--kafka-port=" + kafkaPort,
                "--data=" + data(),
                "--demo");
        up.awaitReady(client);
    }

    private Path data() {
        return folder.resolve("my ${data}");
    }

    private String define(String name) {
        client.put("/v1/streams/" + name, Plates.DEFINITION).expect(201);
        return "/v1/streams/" + name;
    }

    private void postSteadyScene(String stream, int frames) {
        for (int index = 0; index < frames; index++) {
            client.post(stream + "/frames?id=f" + index, "later", Plates.csv(24, 32, 100 + index))
                    .expect(202);
        }
    }

    private JsonNode solve(String stream, String id) {
        client.post(stream + "/frames?id=" + id, "later", FRAME).expect(202);
        return client.awaitFound(stream + "/results/" + id).json();
    }
}
