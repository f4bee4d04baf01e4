package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.farside.events.Topic;
import io.farside.testing.Ports;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An alert's way to those who are told of it, past failed frames, a receiver that is out of order, and a crash. */
@Tag("tools")
class AlertsIT {
    private static final String ROD = "/v1/streams/rod";
    private static final String PROBE = "probes: [{name: Spot, statistic: max, above: 60}]\n";
    private static final String LABELS = "{probe=\"Spot\",stream=\"rod\"}";

    private final Client client = new Client(Ports.free());
    private final int kafkaPort = Ports.free();
    private final List<JsonNode> heardBySound = new CopyOnWriteArrayList<>();
    private final List<JsonNode> heardByFaulty = new CopyOnWriteArrayList<>();
    private volatile boolean mended;
    private HttpServer receivers;

    @TempDir
    Path folder;

    @BeforeEach
    void listen() throws IOException {
        receivers = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
        receivers.createContext("/sound", exchange -> answer(exchange, true, heardBySound));
        receivers.createContext("/faulty", exchange -> answer(exchange, mended, heardByFaulty));
        receivers.start();
    }

    @AfterEach
    void stopListening() {
        receivers.stop(0);
    }

    @Test
    void everyReceiverHearsEveryChangeInOrder() throws IOException {
        try (Mosquitto mosquitto = new Mosquitto(folder)) {
            mosquitto.start();
            mosquitto
                    .client("mosquitto_sub", "farside/alerts/rod", "-c", "-i", "listener", "-E")
                    .finish(0);
            try (Launched up = start(mosquitto)) {
                raiseAndLoseTheSensors();
                assertThat(up.output()).contains("webhook-1 answered 503").doesNotContain("s3cret");
            }
            mended = true;
            try (Launched unused = start(mosquitto)) {
                assertThat(probe().path("alert").asBoolean()).isTrue();
                assertThat(probe().at("/acknowledged/note").asText()).isEqualTo("<b>On my way</b>");
                window(3, 0, Rod.SENSORS);
                eventually(() -> assertThat(states(heardByFaulty, "rod")).containsExactly("alert", "unknown", "ok"));
                acknowledge("{\"probe\": \"Spot\"}").expectProblem(409, "nothing to acknowledge");
                awaitMetrics(
                        "farside_alerts_outlet_failing{outlet=\"webhook-1\"} 0.0",
                        "farside_probe_alert" + LABELS + " 0.0");
                assertTheOthersAgree(mosquitto);
            }
        }
    }

    private void raiseAndLoseTheSensors() throws IOException {
        client.put("/v1/streams/mute", Rod.definition(PROBE + "silentAfter: 1s"))
                .expect(201);
        client.put(ROD, Rod.definition(PROBE + "keepResults: 1\nlearn: false")).expect(201);
        assertThat(probe().path("state").asText()).isEqualTo("unknown");
        awaitMetrics("farside_stream_spoken{stream=\"rod\"} 0.0", "farside_probe_unknown" + LABELS + " 1.0");

        window(0, 80, Rod.SENSORS);
        window(1, 80, 1);
        JsonNode failed = window(2, 80, 1);
        assertThat(failed.path("status").asText()).isEqualTo("failed");
        assertThat(failed.at("/probes/0/state").asText()).isEqualTo("unknown");
        assertThat(failed.at("/probes/0/alert").asBoolean()).isTrue();

        acknowledge("{\"probe\": \"Other\"}").expectProblem(404, "no probe named 'Other'");
        acknowledge("Spot").expectProblem(422, "must be JSON");
        acknowledge("{\"probe\": \"Spot\", \"note\": \"<b>On my way</b>\"}").expect(200);
        eventually(() -> {
            assertThat(states(heardBySound, "rod")).containsExactly("alert", "unknown");
            assertThat(states(heardBySound, "mute")).containsExactly("unknown");
        });
        awaitMetrics(
                "farside_probe_alert" + LABELS + " 1.0",
                "farside_probe_acknowledged" + LABELS + " 1.0",
                "farside_stream_last_result_timestamp_seconds{stream=\"rod\"}",
                "farside_stream_silent{stream=\"mute\"} 1.0",
                "farside_alerts_outlet_failing{outlet=\"webhook-1\"} 1.0",
                "farside_alerts_outlet_failing{outlet=\"webhook-2\"} 0.0");
    }

    private void assertTheOthersAgree(Mosquitto mosquitto) throws IOException {
        List<JsonNode> told = of(heardByFaulty, "rod");
        List<JsonNode> onKafka = new ArrayList<>();
        for (var record : new TopicRecords(Loopback.ADDRESS + ":" + kafkaPort).read(Topic.ALERTS.kafkaName())) {
            onKafka.add(Client.JSON.readTree(record.value()));
        }
        assertThat(of(onKafka, "rod")).isEqualTo(told);

        try (Launched listener = mosquitto.client("mosquitto_sub", "farside/alerts/rod", "-c", "-i", "listener")) {
            eventually(() -> assertThat(listener.output().lines().distinct())
                    .containsExactlyElementsOf(
                            told.stream().map(JsonNode::toString).toList()));
        }

        JsonNode newest = client.get(ROD + "/probes/alerts?probe=Spot&limit=1").json();
        JsonNode earlier = client.get(newest.path("next").asText()).json();
        assertThat(newest.at("/items/0/id")).isEqualTo(told.get(2).path("id"));
        assertThat(earlier.at("/items/0/acknowledged/note").asText()).isEqualTo("<b>On my way</b>");
    }

    private Launched start(Mosquitto mosquitto) throws IOException {
        String base = "--webhook=http://" + Loopback.ADDRESS + ":"
                + receivers.getAddress().getPort();
        Launched up = Launched.service(
                "up",
                folder,
                Map.of("FARSIDE_MQTT_USERNAME", Mosquitto.USER, "FARSIDE_MQTT_PASSWORD", Mosquitto.PASSWORD),
                "--port=" + client.port(),
                "--kafka-port=" + kafkaPort,
                "--mqtt=" + mosquitto.url(),
                base + "/faulty?token=$$s3cret,1",
                base + "/sound");
        try {
            up.awaitReady(client);
        } catch (RuntimeException | AssertionError e) {
            up.close();
            throw e;
        }
        return up;
    }

    /** The result of a window in which the first few sensors report, and the rod is this much warmer. */
    private JsonNode window(int window, double warmer, int sensors) throws IOException {
        String fields = IntStream.range(0, sensors)
                .mapToObj(sensor -> "t" + sensor + "=" + (Rod.value(sensor, window) + warmer))
                .collect(Collectors.joining(","));
        client.write("bucket=rod&precision=s", "rod " + fields + " " + Rod.time(window))
                .expect(204);
        client.flush(ROD);
        return client.awaitFound(ROD + "/results/" + Rod.frameId(window)).json();
    }

    private JsonNode probe() {
        return client.get(ROD + "/probes").expect(200).json().at("/items/0");
    }

    private Client.Reply acknowledge(String body) {
        return client.post(ROD + "/probes/acknowledge", body);
    }

    private void awaitMetrics(String... lines) {
        eventually(() -> assertThat(client.get("/q/metrics").text()).contains(lines));
    }

    private static void answer(HttpExchange exchange, boolean works, List<JsonNode> heard) throws IOException {
        if (works) {
            heard.add(Client.JSON.readTree(exchange.getRequestBody()));
        }
        exchange.sendResponseHeaders(works ? 204 : 503, -1);
        exchange.close();
    }

    /** Without the repeats that a crash can bring. */
    private static List<JsonNode> of(List<JsonNode> heard, String stream) {
        return heard.stream()
                .filter(change -> change.path("stream").asText().equals(stream))
                .distinct()
                .toList();
    }

    private static List<String> states(List<JsonNode> heard, String stream) {
        return of(heard, stream).stream()
                .map(change -> change.path("state").asText())
                .toList();
    }

    private static void eventually(ThrowingRunnable assertion) {
        await().atMost(Launched.PATIENCE).untilAsserted(assertion);
    }
}
