package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;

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
    private Path folder;
    private SeparateServices services;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        services = new SeparateServices(folder, Map.of());
        services.start();
    }

    @AfterAll
    void stop() {
        services.close();
    }

    @Test
    void giveTheSameAnswerAsTheCommand() throws IOException {
        compareWithCommand("default", Map.of("later", Plates.csv(40, 56, 2)), Map.of());
    }

    @Test
    void carryAFrameThatExceedsAKafkaRecordOnEveryTopic() throws IOException {
        // With a fixed number of steps no mode is dropped: 160,000 doubles at each hop.
        compareWithCommand("whole", Map.of("later", Plates.csv(400, 400, 3)), Map.of("steps", "20"));
    }

    @Test
    void shareTheModesOfAShapeThatOnlyIngestComputed() throws IOException {
        String mask = ("1,".repeat(27) + "1\n").repeat(14) + ("1,".repeat(16) + "0,".repeat(11) + "0\n").repeat(10);
        compareWithCommand("shape", Map.of("later", Plates.csv(24, 28, 5), "mask", mask), Map.of("modes", "220"));
    }

    @Test
    void solveAFrameWithOpenEdges() throws IOException {
        compareWithCommand("open", Map.of("later", Plates.csv(24, 28, 6)), Map.of("edges", "open", "min", "0"));
    }

    @Test
    void eachHasMetricsAndAnOpenApiDocument() {
        SeparateServices.NAMES.stream().map(this::client).forEach(client -> {
            assertThat(client.get("/q/metrics").expect(200).text()).contains("jvm_memory_used_bytes");
            client.get("/q/openapi").expect(200);
        });
    }

    private void compareWithCommand(String name, Map<String, String> parts, Map<String, String> more)
            throws IOException {
        Map<String, String> options =
                new HashMap<>(Map.of("diffusivity", "4mm^2/s", "time", "2s", "spacing", "1mm", "edges", "insulated"));
        options.putAll(more);
        Map<String, Object> definition = new HashMap<>(options);
        definition.putAll(Map.of("problem", "backward-heat", "learn", false));
        String stream = "/v1/streams/" + name;
        client("ingest").put(stream, Client.JSON.writeValueAsString(definition)).expect(201);
        client("ingest").post(stream + "/frames?id=a", parts).expect(202);

        Path field = folder.resolve(name + ".npy");
        Path deviation = folder.resolve(name + "-sd.npy");
        List<String> arguments =
                new ArrayList<>(List.of("solve", "backward-heat", "--out=" + field, "--sd-out=" + deviation));

        for (var part : parts.entrySet()) {
            arguments.add("--" + part.getKey() + "="
                    + Files.writeString(folder.resolve(name + part.getKey() + ".csv"), part.getValue()));
        }
        options.forEach((key, value) -> arguments.add("--" + key + "=" + value));
        try (Launched command = Launched.jar(
                Path.of(System.getProperty("farside.cli.jar")),
                folder,
                Map.of("XDG_CACHE_HOME", folder.toString()),
                arguments)) {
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

    private Client client(String name) {
        return services.client(name);
    }
}
