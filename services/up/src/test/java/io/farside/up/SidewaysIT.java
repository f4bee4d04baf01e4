package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A sideways-heat stream through the four services and a real broker, on the example's die. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 5, unit = TimeUnit.MINUTES)
@SuppressWarnings("NullAway.Init")
class SidewaysIT {
    private static final Path EXAMPLE =
            Path.of("..", "..", "examples", "sideways-heat").toAbsolutePath();
    private static final String DIE =
            "problem: sideways-heat\nsensor: [TC1@6mm, TC2@15mm]\ndiffusivity: 7mm^2/s\nconductivity: 28\n";
    private static final long START = 1_740_830_400;

    private Path folder;
    private SeparateServices services;
    private List<String> log;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        log = Files.readAllLines(EXAMPLE.resolve("log.csv"));
        // Far beyond any test's patience, so that results come only if each stage commits once it has caught up.
        services = new SeparateServices(
                folder,
                Map.of(
                        "FARSIDE_KAFKA_COMMIT_INTERVAL_MS",
                        "800000",
                        "FARSIDE_KAFKA_PRODUCER_TRANSACTION_TIMEOUT_MS",
                        "850000"));
        services.start();
    }

    @AfterAll
    void stop() {
        services.close();
    }

    @Test
    void partsOfALogGiveTheSameHistoryWhetherOrNotTheServicesAreKilledBetweenThem() throws IOException {
        String steady = define("steady", "");
        String killed = define("killed", "");
        IntStream.range(0, 8).forEach(part -> post(steady, part));
        IntStream.range(0, 4).forEach(part -> post(killed, part));
        report().awaitFound(steady + "/results/part7");
        report().awaitFound(killed + "/results/part2");
        List<String> stateful = List.of("iterate", "optimize", "report");
        for (String name : stateful) {
            services.process(name).close();
            services.launch(name);
        }
        IntStream.range(3, 8).forEach(part -> post(killed, part));
        stateful.forEach(name -> services.process(name).awaitReady(services.client(name)));
        JsonNode result = report().awaitFound(killed + "/results/part7").json();

        assertThat(report().get(killed + "/history.csv").text())
                .startsWith("time,value,sd,flux,flux_sd\n0,")
                .isEqualTo(report().get(steady + "/history.csv").text());
        assertThat(report().resultIds(killed)).hasSize(8);
        assertFollowsTheTruth(killed, 0);
        assertThat(result.path("warnings")).isEmpty();
        assertThat(result.path("delay").asDouble()).isCloseTo(36 / 7.0 / 2, within(1e-9));
        assertThat(result.at("/estimate/time").asText()).isEqualTo("117");
        // What the second result said of its newest time has since been sharpened.

        assertThat(report().get(killed + "/history?from=29.75&to=29.75")
                        .json()
                        .at("/sd/0")
                        .asDouble())
                .isLessThan(report().get(killed + "/results/part1/revision")
                                .json()
                                .at("/sd/119")
                                .asDouble()
                        / 2);
    }

    @Test
    void aStreamRefinesItsConstantsThroughARestartAndItsProbeKnowsTheirDoubt() throws IOException {
        String stream = "/v1/streams/rough";
        ingest().put(stream, """
         problem: sideways-heat
         sensor: [TC1@6mm, TC2@15mm]
         diffusivity: 9mm^2/s+-30%
         back: deep
         calibration: 3
         probes: [{name: Face, above: 500}]
         """).expect(201);
        IntStream.range(0, 2).forEach(part -> post(stream, part));
        report().awaitFound(stream + "/results/part1");
        services.process("optimize").close();
        services.launch("optimize");
        post(stream, 2);
        JsonNode result = report().awaitFound(stream + "/results/part2").json();

        JsonNode diffusivity = result.at("/constants/2");
        assertThat(diffusivity.path("name").asText()).isEqualTo("diffusivity");
        assertThat(diffusivity.path("value").asDouble()).isCloseTo(7e-6, within(4e-7));
        assertThat(diffusivity.path("sd").asDouble()).isLessThan(5e-7);
        assertThat(result.at("/budget/0/source").asText()).isEqualTo("calibration");
        assertThat(result.at("/probes/0/sd").asDouble()).isGreaterThan(2);
    }

    @Test
    void liveReadingsKeepTheirOwnTimesAndTheirSensorsCalibration() throws IOException {
        String stream = define("live", "window: 10s\nsensors: [{id: TC2, offset: 5}]");
        ingest().put(stream, ingest().get(stream).json().path("definition").toString())
                .expect(200);
        ingest().write(
                        "bucket=live&precision=ms",
                        log.stream()
                                .skip(1)
                                .limit(480)
                                .map(row -> row.split(",", -1))
                                .map(cells -> "die TC1=" + cells[1] + ",TC2=" + (Double.parseDouble(cells[2]) - 5) + " "
                                        + (START * 1000 + Math.round(1000 * Double.parseDouble(cells[0]))))
                                .collect(Collectors.joining("\n")))
                .expect(204);
        assertThat(ingest().flush(stream).path("frames").asInt()).isEqualTo(12);
        JsonNode result = report().awaitFound(stream + "/results/" + Instant.ofEpochSecond(START + 110))
                .json();
        assertThat(result.at("/estimate/time").asText()).isEqualTo("2025-03-01T12:01:57Z");
        assertFollowsTheTruth(stream, START);

        JsonNode newest = report().get(stream + "/history?limit=300").json();
        assertThat(report().get(newest.path("earlier").asText()).json().path("time"))
                .hasSize(180);
        await().atMost(Launched.PATIENCE)
                .untilAsserted(() -> assertThat(report().get("/q/metrics").text())
                        .contains(
                                "farside_surface_flux{stream=\"live\"}",
                                "farside_stream_resolution_seconds{stream=\"live\"}"));
    }

    @Test
    void withoutLearningAFrameGetsTheAnswerOfSolve() throws IOException {
        String stream = define("alone", "learn: false");
        ingest().post(stream + "/frames?id=all", "log", String.join("\n", log)).expect(202);
        Files.writeString(folder.resolve("die.yaml"), DIE);
        String solved = Launched.farside(
                        folder,
                        "solve",
                        "--settings",
                        "die.yaml",
                        "--quiet",
                        "--log",
                        EXAMPLE.resolve("log.csv").toString())
                .finish(0);
        String untimed = "(?m)^[^,]*,";
        assertThat(report().awaitFound(stream + "/results/all/field.csv").text().replaceAll(untimed, ""))
                .isEqualTo(solved.replaceAll(untimed, ""));
        report().get(stream + "/results/all/field.npy").expectProblem(404, "is a table");
    }

    @Test
    void badInputIsRefusedOrFailsWithoutStoppingTheStream() {
        ingest().put("/v1/streams/bad", DIE + "window: 1s\nsensors: [{id: TC9}]")
                .expectProblem(422, "ids in 'sensor'");
        ingest().put("/v1/streams/bad", DIE + "window: 1s\nsensors: [{id: TC1, position: 7mm}]")
                .expectProblem(422, "not its depth");
        String stream = define("bad", "");
        ingest().post(stream + "/frames", "later", "1,2").expectProblem(422, "named 'log'");
        ingest().post(stream + "/frames", "log", "time,TC1\n0,1\n1,2").expectProblem(422, "TC2");
        ingest().post(stream + "/frames", "log", "time,TC1,TC2\n12:00:00,1,1\n12:00:01,2,2")
                .expectProblem(422, "has no dates");
        ingest().post(stream + "/frames", "log", "time,TC1,TC2\n2199-01-01 12:00:00,1,1")
                .expectProblem(422, "tomorrow");
        post(stream, 1);
        post(stream, 0);
        post(stream, 2);
        assertThat(report().awaitFound(stream + "/results/part2")
                        .json()
                        .path("status")
                        .asText())
                .isEqualTo("solved");
        assertThat(report().get(stream + "/results/part0")
                        .json()
                        .at("/failure/cause")
                        .asText())
                .contains("only moves forward");
        ingest().post(stream + "/frames?id=dead", "log", "time,TC1,TC2\n45,,140\n45.25,,140")
                .expect(202);
        assertThat(report().awaitFound(stream + "/results/dead")
                        .json()
                        .at("/inputs/0/missing")
                        .asInt())
                .isEqualTo(2);
        report().get(stream + "/history?from=noon").expectProblem(422, "'from'");
    }

    /** The first sensor is 40 K off (rms), and the surface ranges over 200 K. */
    private void assertFollowsTheTruth(String stream, long start) throws IOException {
        List<String> truth = Files.readAllLines(EXAMPLE.resolve("truth.csv"));
        JsonNode history = report().get(stream + "/history").expect(200).json();
        assertThat(history.path("time")).hasSize(480);
        double squares = 0;
        for (int row = 0; row < 480; row++) {
            String[] cells = truth.get(row + 1).split(",", -1);
            assertThat(history.path("time").get(row).asDouble()).isEqualTo(start + Double.parseDouble(cells[0]));
            squares += Math.pow(history.path("value").get(row).asDouble() - Double.parseDouble(cells[1]), 2);
        }
        assertThat(Math.sqrt(squares / 480)).isLessThan(1.5);
    }

    private String define(String name, String more) {
        ingest().put("/v1/streams/" + name, DIE + more).expect(201);
        return "/v1/streams/" + name;
    }

    private void post(String stream, int part) {
        ingest().post(
                        stream + "/frames?id=part" + part,
                        "log",
                        log.get(0) + "\n" + String.join("\n", log.subList(1 + 60 * part, 61 + 60 * part)))
                .expect(202);
    }

    private Client ingest() {
        return services.client("ingest");
    }

    private Client report() {
        return services.client("report");
    }
}
