package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.farside.testing.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Ingest on a Kafka that wants TLS and SASL, and an MQTT broker that wants TLS and a client certificate. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SecuredBrokersIT {
    /** As JAAS spells it, with everything that configuration could take for an expression, an escape or a list. */
    private static final String PASSWORD = "\"hush${HOME},$$ \\\\$x \\\\, ${\\\"\"";

    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    private final Client client = new Client(Ports.free());
    private Path folder;
    private Identity server;
    private Identity impostor;
    private Mosquitto mosquitto;
    private EmbeddedBroker kafka;
    private Launched ingest;

    @BeforeAll
    void start(@TempDir Path temporary) throws Exception {
        folder = temporary;
        server = Identity.create(folder, "server", "ip:" + Loopback.ADDRESS);
        impostor = Identity.create(folder, "impostor", "dns:elsewhere.invalid");
        String certificate = Files.readString(server.certificate());
        Path trusted = Files.writeString(
                folder.resolve("trusted.pem"), certificate + Files.readString(impostor.certificate()));
        mosquitto = new Mosquitto(folder);

        int port = Ports.free();
        Map<String, String> settings = new HashMap<>(Map.of(
                "QUARKUS_HTTP_PORT",
                Integer.toString(client.port()),
                "FARSIDE_KAFKA_BOOTSTRAP_SERVERS",
                Loopback.ADDRESS + ":" + port,
                "FARSIDE_KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "FARSIDE_KAFKA_SSL_TRUSTSTORE_TYPE",
                "PEM",
                "FARSIDE_KAFKA_SSL_TRUSTSTORE_LOCATION",
                trusted.toString(),
                "FARSIDE_KAFKA_SASL_MECHANISM",
                "PLAIN",
                "FARSIDE_KAFKA_SASL_JAAS_CONFIG",
                LOGIN + "username=\"farside\" password=" + PASSWORD + ";"));
        settings.putAll(Map.of(
                "FARSIDE_MQTT_URL", mosquitto.tlsUrl(),
                "FARSIDE_MQTT_USERNAME", Mosquitto.USER,
                "FARSIDE_MQTT_PASSWORD", Mosquitto.PASSWORD,
                "FARSIDE_MQTT_CA", trusted.toString(),
                "FARSIDE_MQTT_CERTIFICATE", server.certificate().toString(),
                "FARSIDE_MQTT_KEY", server.key().toString()));
        ingest = Launched.service("ingest", folder, settings);
        // The broker's one listener for clients keeps its name, and changes its protocol.
        kafka = EmbeddedBroker.start(
                folder.resolve("kafka"),
                port,
                Map.of(
                        "listener.security.protocol.map", "PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT",
                        "inter.broker.listener.name", "PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.plaintext.plain.sasl.jaas.config",
                                LOGIN + "username=\"self\" password=\"own\" user_self=\"own\" user_farside=" + PASSWORD
                                        + ";",
                        "ssl.keystore.type", "PEM",
                        "ssl.keystore.key", Files.readString(server.key()),
                        "ssl.keystore.certificate.chain", certificate,
                        "ssl.truststore.type", "PEM",
                        "ssl.truststore.certificates", certificate));
        ingest.awaitReady(client);
    }

    @AfterAll
    void stop() {
        ingest.close();
        mosquitto.close();
        kafka.close();
    }

    @Test
    void readingsPassThroughKafkaAndItsPasswordIsShownNowhere() throws IOException {
        client.put("/v1/streams/rod", Rod.definition("")).expect(201);
        client.write("bucket=rod&precision=s", "rod t1=1 " + Rod.time(0)).expect(204);
        assertThat(client.flush("/v1/streams/rod").at("/items/1/last/value").asDouble())
                .isEqualTo(1);
        assertThat(ingest.output()
                        + client.get("/q/metrics").text()
                        + client.get("/q/health").text())
                .doesNotContain("hush", Mosquitto.PASSWORD);
    }

    @Test
    void aMalformedLoginStopsTheStartWithoutBeingQuoted() throws IOException {
        Map<String, String> settings = Map.of(
                "QUARKUS_HTTP_PORT", Integer.toString(Ports.free()),
                "FARSIDE_KAFKA_BOOTSTRAP_SERVERS", Loopback.ADDRESS + ":" + Ports.free(),
                "FARSIDE_KAFKA_SASL_JAAS_CONFIG", LOGIN + "username=farside password=two hush;");
        assertThat(Launched.service("iterate", folder, settings).finish(2))
                .contains("FARSIDE_KAFKA_SASL_JAAS_CONFIG must have the form")
                .doesNotContain("hush");
    }

    @Test
    @Tag("tools")
    void mqttRefusesACertificateForAnotherHostAndTakesTheRightOne() throws IOException {
        String stream = "/v1/streams/secured";
        mosquitto.startWithTls(impostor, server);
        client.put(stream, Rod.definition("mqtt: {topic: 'secured/{sensor}'}")).expect(201);
        await().atMost(Launched.PATIENCE)
                .untilAsserted(() -> assertThat(client.get(stream + "/sensors").text())
                        .contains("TLS failed", "No subject alternative"));

        mosquitto.close();
        mosquitto.startWithTls(server, server);
        await().atMost(Launched.PATIENCE).until(() -> {
            mosquitto.publish("secured/t3", "21.5");
            return client.get(stream + "/sensors")
                            .json()
                            .at("/items/3/last/value")
                            .asDouble()
                    == 21.5;
        });
    }
}
