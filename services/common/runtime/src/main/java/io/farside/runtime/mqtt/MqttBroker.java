package io.farside.runtime.mqtt;

import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.PemFiles;
import io.farside.solver.InvalidInputException;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import io.vertx.mqtt.messages.MqttPublishMessage;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.Config;

/** The user's MQTT broker. Only the service's configuration names it, never a stream's definition. */
@Singleton
public final class MqttBroker {
    private static final int DEFAULT_PORT = 1883;
    private static final int DEFAULT_TLS_PORT = 8883;

    /** The protocol's own limit. With a lower one, a larger message would end every connection that it was sent on. */
    private static final int LARGEST_PACKET = 268_435_455;

    private final Vertx vertx;
    private final Optional<URI> address;
    private final String clientId;
    private final MqttClientOptions options = new MqttClientOptions();

    MqttBroker(Vertx vertx, Config config) {
        this.vertx = vertx;
        address = config.getOptionalValue("farside.mqtt.url", String.class).map(MqttBroker::configuredAddress);
        clientId = config.getValue("farside.mqtt.client-id", String.class);
        config.getOptionalValue("farside.mqtt.username", String.class).ifPresent(options::setUsername);
        config.getOptionalValue("farside.mqtt.password", String.class).ifPresent(options::setPassword);
        options.setMaxMessageSize(LARGEST_PACKET);
        options.setSsl(address.filter(uri -> uri.getScheme().equals("mqtts")).isPresent());
        options.setHostnameVerificationAlgorithm("HTTPS");
        PemFiles.authorities(vertx, config, "FARSIDE_MQTT_CA").ifPresent(options::setTrustOptions);
        PemFiles.identity(vertx, config, "FARSIDE_MQTT").ifPresent(options::setKeyCertOptions);
        boolean hasCertificates = options.getTrustOptions() != null || options.getKeyCertOptions() != null;
        if (hasCertificates && address.isPresent() && !options.isSsl()) {
            throw BadSetting.refusal("FARSIDE_MQTT_CA and FARSIDE_MQTT_CERTIFICATE need a URL that starts with mqtts.");
        }
    }

    private static URI configuredAddress(String url) {
        try {
            return address(url);
        } catch (InvalidInputException e) {
            throw BadSetting.refusal("FARSIDE_MQTT_URL: " + e.getMessage());
        }
    }

    /** Checks a broker's URL. The error does not repeat it, since it may hold a password. */
    public static URI address(String url) {
        if (!url.matches("(mqtts?|tcp)://([\\w.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?/?")
                || URI.create(url).getHost() == null
                || URI.create(url).getPort() > 65_535) {
            throw new InvalidInputException(
                    "The MQTT broker's URL must be mqtt://HOST[:PORT] or mqtts://HOST[:PORT]. A user and a"
                            + " password go in FARSIDE_MQTT_USERNAME and FARSIDE_MQTT_PASSWORD.");
        }
        return URI.create(url);
    }

    public boolean isConfigured() {
        return address.isPresent();
    }

    /** Connects with a session in which the broker keeps messages for this service while it is away. */
    public MqttConnection subscriber(String service, Consumer<MqttPublishMessage> receiver)
            throws InterruptedException {
        return connect(client(service, false).publishHandler(receiver::accept));
    }

    public MqttConnection publisher(String service) throws InterruptedException {
        return connect(client(service, true));
    }

    /** A client serves one connection, so that a message of an old one can never be acknowledged on a new one. */
    private MqttClient client(String service, boolean cleanSession) {
        MqttClientOptions own = new MqttClientOptions(options)
                .setClientId(clientId + "-" + service)
                .setCleanSession(cleanSession);
        own.setAutoAck(false);
        return MqttClient.create(vertx, own);
    }

    private MqttConnection connect(MqttClient client) throws InterruptedException {
        URI uri = address.orElseThrow();
        int usualPort = options.isSsl() ? DEFAULT_TLS_PORT : DEFAULT_PORT;
        return MqttConnection.open(client, uri.getHost(), uri.getPort() < 0 ? usualPort : uri.getPort());
    }
}
