package io.farside.runtime.kafka;

import io.farside.runtime.service.BadSetting;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.eclipse.microprofile.config.Config;

/** The user's {@code farside.kafka.*} settings, which pass through to every client and override our own. */
@Singleton
public final class KafkaSettings {
    private static final String PREFIX = "farside.kafka.";

    private final Map<String, String> passedThrough = new HashMap<>();
    private final Config config;

    KafkaSettings(Config config) {
        this.config = config;
        for (String name : config.getPropertyNames()) {
            if (name.startsWith(PREFIX)) {
                config.getOptionalValue(name, String.class)
                        .ifPresent(value -> passedThrough.put(name.substring(PREFIX.length()), value));
            }
        }
        String login = passedThrough.get(SaslConfigs.SASL_JAAS_CONFIG);
        try {
            if (login != null) {
                JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(login)));
            }
        } catch (IllegalArgumentException | KafkaException e) {
            // Kafka's own complaint quotes the word that it stumbled on, which may be part of the password.
            throw BadSetting.refusal(
                    "FARSIDE_KAFKA_SASL_JAAS_CONFIG must have the form: LOGIN_MODULE required"
                            + " username=\"USER\" password=\"PASSWORD\"; with a backslash before any quote or backslash in them.");
        }
    }

    public Map<String, Object> over(Map<String, ?> defaults) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.putAll(passedThrough);
        return settings;
    }

    /** This process's name in its consumer groups. After a crash it takes its own place there, and waits for nobody. */
    public String instance() {
        return config.getOptionalValue("farside.instance", String.class)
                .orElseGet(() -> hostName() + "-" + config.getValue("quarkus.http.port", String.class));
    }

    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            throw new IllegalStateException("This host has no name, so set farside.instance to a unique one.", e);
        }
    }
}
