package io.farside.runtime;

import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.microprofile.config.Config;

/** The user's {@code farside.kafka.*} settings, which pass through to every client and override our own. */
@Singleton
public final class KafkaSettings {
    private static final String PREFIX = "farside.kafka.";

    private final Map<String, String> passedThrough = new HashMap<>();

    KafkaSettings(Config config) {
        for (String name : config.getPropertyNames()) {
            if (name.startsWith(PREFIX)) {
                config.getOptionalValue(name, String.class)
                        .ifPresent(value -> passedThrough.put(name.substring(PREFIX.length()), value));
            }
        }
    }

    public Map<String, Object> over(Map<String, ?> defaults) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.putAll(passedThrough);
        return settings;
    }
}
