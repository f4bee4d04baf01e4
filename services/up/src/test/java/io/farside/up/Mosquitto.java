package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.farside.testing.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A real Mosquitto on the loopback address, which wants a password, and its command-line clients. */
final class Mosquitto implements AutoCloseable {
    static final String USER = "farside";
    static final String PASSWORD = "pa${ss} word";

    private final int port = Ports.free();
    private final int tlsPort = Ports.free();
    private final Path folder;
    private Optional<Launched> broker = Optional.empty();

    Mosquitto(Path folder) {
        this.folder = folder;
    }

    String url() {
        return "mqtt://" + Loopback.ADDRESS + ":" + port;
    }

    String tlsUrl() {
        return "mqtts://" + Loopback.ADDRESS + ":" + tlsPort;
    }

    /** It keeps nothing on disk, so after a restart it has forgotten every session. */
    void start() throws IOException {
        start("");
    }

    /** Also listens for TLS, where it lets in only the one client. */
    void startWithTls(Identity own, Identity client) throws IOException {
        start("""
                listener %d %s
                certfile %s
                keyfile %s
                cafile %s
                require_certificate true
                """.formatted(tlsPort, Loopback.ADDRESS, own.certificate(), own.key(), client.certificate()));
    }

    private void start(String moreSettings) throws IOException {
        Launched.command(List.of("mosquitto_passwd", "-b", "-c", "passwords", USER, PASSWORD), folder, Map.of())
                .finish(0);
        Files.writeString(
                folder.resolve("mosquitto.conf"),
                """
                listener %d %s
                user %s
                password_file passwords
                max_queued_messages 0
                """.formatted(port, Loopback.ADDRESS, System.getProperty("user.name")) + moreSettings);
        // Debian puts it where only root's PATH looks.
        String program = Files.isExecutable(Path.of("/usr/sbin/mosquitto")) ? "/usr/sbin/mosquitto" : "mosquitto";
        Launched started = Launched.command(List.of(program, "-c", "mosquitto.conf"), folder, Map.of());
        broker = Optional.of(started);
        await().atMost(Launched.PATIENCE)
                .failFast(() -> assertThat(started.process().isAlive())
                        .as(started.output())
                        .isTrue())
                .until(() -> started.output().contains("running"));
    }

    /** Returns once the broker has acknowledged the message. */
    void publish(String topic, String payload, String... flags) throws IOException {
        Path file = Files.writeString(Files.createTempFile(folder, "payload", ""), payload);
        client(
                        "mosquitto_pub",
                        topic,
                        Stream.concat(Stream.of("-f", file.toString()), Stream.of(flags))
                                .toArray(String[]::new))
                .finish(0);
    }

    /** Returns once the broker has them all. */
    void publishEach(String topic, List<String> payloads, String... flags) throws IOException {
        Launched publisher = client(
                "mosquitto_pub",
                topic,
                Stream.concat(Stream.of("-l"), Stream.of(flags)).toArray(String[]::new));
        publisher.give(String.join("\n", payloads) + "\n");
        publisher.finish(0);
    }

    Launched client(String program, String topic, String... flags) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                program,
                "-h",
                Loopback.ADDRESS,
                "-p",
                Integer.toString(port),
                "-u",
                USER,
                "-P",
                PASSWORD,
                "-q",
                "1",
                "-t",
                topic));
        command.addAll(List.of(flags));
        return Launched.command(command, folder, Map.of());
    }

    @Override
    public void close() {
        broker.ifPresent(Launched::close);
    }
}
