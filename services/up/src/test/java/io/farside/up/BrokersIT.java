package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The separate services between a real Mosquitto and kcat. */
@Tag("tools")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 5, unit = TimeUnit.MINUTES)
@SuppressWarnings("NullAway.Init")
class BrokersIT {
    private Path folder;
    private Mosquitto mosquitto;
    private SeparateServices services;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        mosquitto = new Mosquitto(folder);
        services = new SeparateServices(
                folder,
                Map.of(
                        "FARSIDE_MQTT_URL", mosquitto.url(),
                        "FARSIDE_MQTT_USERNAME", Mosquitto.USER,
                        "FARSIDE_MQTT_PASSWORD", Mosquitto.PASSWORD));
        mosquitto.start();
        services.start();
    }

    @AfterAll
    void stop() {
        services.close();
        mosquitto.close();
    }

    @Test
    void aKillOfIngestInMidStreamLosesNoReading() throws IOException {
        String stream = subscribed("killed", "mqtt: {topic: killed}");
        mosquitto.publishEach("killed", readings(0, 5));
        ingest().awaitSensors(stream, "/counts/used", "80");

        // Ingest now receives messages that it cannot hand on. Had it acknowledged them, they would die with it.
        services.stopKafka();
        mosquitto.publishEach("killed", readings(5, 10));
        await().atMost(Launched.PATIENCE)
                .until(() -> services.process("ingest").output().contains("waiting for Kafka"));
        services.process("ingest").close();
        mosquitto.publishEach("killed", readings(10, 15));
        services.startKafka();
        services.launch("ingest");
        services.process("ingest").awaitReady(ingest());
        mosquitto.publishEach("killed", readings(15, 20));

        ingest().awaitSensors(stream, "/counts/used", "320");
        assertThat(ingest().flush(stream).path("frames").asInt()).isEqualTo(20);
        report().awaitFound(stream + "/results/" + Rod.frameId(19));
        assertThat(report().get(stream + "/results").json().path("items"))
                .extracting(
                        result -> result.path("id").asText(),
                        result -> result.path("status").asText(),
                        result -> result.path("readings").asInt())
                .containsExactlyElementsOf(IntStream.range(0, 20)
                        .mapToObj(age -> tuple(Rod.frameId(19 - age), "solved", Rod.SENSORS))
                        .toList());
    }

    @Test
    void takesEveryKindOfPayloadAlsoAfterTheBrokerRestarts() throws IOException {
        String stream = subscribed("kinds", "mqtt: {topic: 'kinds/{sensor}'}");
        mosquitto.close();
        await().atMost(Launched.PATIENCE)
                .until(() -> ingest().get(stream + "/sensors").text().contains("No connection"));
        mosquitto.start();
        ingest().awaitSensors(stream, "/mqtt", "subscribed");

        mosquitto.publish("kinds/t0", "x".repeat(2 << 20));
        mosquitto.publish("kinds/t1", "21.5");
        mosquitto.publish("kinds/t2", "{\"value\": 22.5}");
        mosquitto.publish("kinds/t3", "[{\"bn\": \"t3\", \"bv\": 20, \"v\": 3.5}]");

        ingest().awaitSensors(stream, "/counts/used", "3");
        JsonNode sensors = ingest().get(stream + "/sensors").json();
        assertThat(sensors.path("items").findValuesAsText("value")).containsExactly("21.5", "22.5", "23.5");
        assertThat(sensors.at("/items/0/counts/unreadable").asInt()).isOne();
    }

    @Test
    void aBurstAtQosZeroArrivesWhole() throws IOException {
        // With so long a topic, most reads from the socket end inside a message's header.
        String topic = "burst/" + "x".repeat(500);
        String stream = subscribed("burst", "mqtt: {topic: " + topic + "}");

        mosquitto.publishEach(
                topic,
                IntStream.range(0, 3000)
                        .mapToObj(milli -> "{\"t0\": 1, \"time\": " + (Rod.START + milli / 1000.0) + "}")
                        .toList(),
                "-q",
                "0");

        ingest().awaitSensors(stream, "/counts/used", "3000");
    }

    @Test
    void readingsFromKcatComeBackAsResultsOnKafkaAndMqtt() throws IOException {
        String stream = "/v1/streams/piped";
        ingest().put(stream, Rod.definition("output: {kafka: true, mqtt: true}"))
                .expect(201);
        // A lasting session, in which the broker keeps the result until it is fetched.
        mosquitto
                .client("mosquitto_sub", "farside/results/piped", "-c", "-i", "listener", "-E")
                .finish(0);

        Launched producer = kcat("-P", "-t", "farside.readings");
        producer.give("not JSON\n" + String.join("\n", readings(0, 3)).replace("{", "{\"stream\": \"piped\", "));
        producer.finish(0);

        String overMqtt = mosquitto
                .client("mosquitto_sub", "farside/results/piped", "-c", "-i", "listener", "-C", "1")
                .finish(0);
        assertThat(kcat("-C", "-t", "farside.results.json", "-c", "1", "-f", "%k %s\n")
                        .finish(0))
                .isEqualTo("piped " + overMqtt);
        JsonNode result = Client.JSON.readTree(overMqtt);
        assertThat(result.path("id").asText()).isEqualTo(Rod.frameId(0));
        assertThat(result.at("/field/positions/15/0").asDouble()).isCloseTo(0.03, within(1e-12));
        String lastRow = report().get(result.at("/links/self").asText() + "/field.csv")
                .text()
                .lines()
                .toList()
                .get(16);
        assertThat(result.at("/field/values/15").asDouble()).isEqualTo(Double.parseDouble(lastRow.split(",", -1)[1]));
        assertThat(kcat("-C", "-t", "farside.dead-letters", "-c", "1", "-f", "%S")
                        .finish(0))
                .matches("\\d+");
        assertThat(ingest().get("/q/metrics").text()).contains("farside_stray_messages_total{source=\"kafka\"} 1.0");
    }

    private String subscribed(String name, String mapping) {
        String stream = "/v1/streams/" + name;
        ingest().put(stream, Rod.definition(mapping)).expect(201);
        ingest().awaitSensors(stream, "/mqtt", "subscribed");
        return stream;
    }

    private static List<String> readings(int fromWindow, int toWindow) {
        return IntStream.range(fromWindow, toWindow)
                .boxed()
                .flatMap(window -> IntStream.range(0, Rod.SENSORS)
                        .mapToObj(sensor -> "{\"sensor\": \"t" + sensor + "\", \"time\": " + Rod.time(window)
                                + ", \"value\": " + Rod.value(sensor, window) + "}"))
                .toList();
    }

    private Launched kcat(String... flags) throws IOException {
        return Launched.command(
                Stream.concat(Stream.of("kcat", "-q", "-b", services.kafka()), Stream.of(flags))
                        .toList(),
                folder,
                Map.of());
    }

    private Client ingest() {
        return services.client("ingest");
    }

    private Client report() {
        return services.client("report");
    }
}
