package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A program in a process of its own, with its output in a file. */
record Launched(Process process, Path log) implements AutoCloseable {
    /** Long enough for a loaded machine. No test depends on it being short. */
    static final Duration PATIENCE = Duration.ofMinutes(3);

    static Launched service(String name, Path folder, Map<String, String> environment, String... arguments)
            throws IOException {
        return jar(
                Path.of("..", name, "target", "quarkus-app", "quarkus-run.jar"),
                folder,
                environment,
                List.of(arguments));
    }

    static Launched jar(Path jar, Path folder, Map<String, String> environment, List<String> arguments)
            throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xmx768m",
                "-Djava.io.tmpdir=" + folder,
                "-jar",
                jar.toAbsolutePath().toString()));
        command.addAll(arguments);
        return command(command, folder, environment);
    }

    static Launched farside(Path folder, String... arguments) throws IOException {
        return jar(Path.of(System.getProperty("farside.cli.jar")), folder, Map.of(), List.of(arguments));
    }

    static Launched command(List<String> command, Path folder, Map<String, String> environment) throws IOException {
        Path log = Files.createTempFile(folder, "process", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        return new Launched(builder.start(), log);
    }

    void awaitReady(Client client) {
        await().atMost(PATIENCE)
                .failFast(() -> assertThat(process.isAlive()).as(output()).isTrue())
                .ignoreExceptionsInstanceOf(UncheckedIOException.class)
                .untilAsserted(() -> assertThat(client.get("/q/health/ready").status())
                        .as(output())
                        .isEqualTo(200));
    }

    /** Writes all of its standard input. */
    void give(String input) throws IOException {
        try (var in = process.outputWriter(UTF_8)) {
            in.write(input);
        }
    }

    int exitStatus() {
        await().atMost(PATIENCE).until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** Waits for the process to end with this status, and returns what it printed. */
    String finish(int status) throws IOException {
        try {
            assertThat(exitStatus()).as(output()).isEqualTo(status);
            return output();
        } finally {
            close();
        }
    }

    String output() throws IOException {
        return Files.readString(log);
    }

    /** Kills the process, as kill -9 does. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
