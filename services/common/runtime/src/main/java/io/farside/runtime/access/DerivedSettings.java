package io.farside.runtime.access;

import io.farside.runtime.service.Limit;
import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.PropertiesConfigSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.spi.ConfigSource;

/** Turns Farside's settings for OpenID Connect, TLS and the size of a body into those of Quarkus. */
public final class DerivedSettings implements ConfigSourceFactory {
    /** Above the services' own files, and below the environment. */
    private static final int ORDINAL = 260;

    @Override
    public Iterable<ConfigSource> getConfigSources(ConfigSourceContext given) {
        Map<String, String> derived = new HashMap<>();
        boolean openId = isSet(given, OpenId.PROVIDER) && isSet(given, "quarkus.oidc.client-id");
        derived.put("quarkus.oidc.tenant-enabled", Boolean.toString(openId));
        if (openId) {
            // Quarkus would otherwise take a bearer token that was issued for any of the provider's clients.
            derived.put("quarkus.oidc.token.audience", "${quarkus.oidc.client-id}");
            derived.put("quarkus.oidc.authentication.redirect-path", SignIn.CALLBACK);
        }
        if (isSet(given, "FARSIDE_TLS_CERTIFICATE") && isSet(given, "FARSIDE_TLS_KEY")) {
            derived.put("quarkus.http.ssl.certificate.files", "${FARSIDE_TLS_CERTIFICATE}");
            derived.put("quarkus.http.ssl.certificate.key-files", "${FARSIDE_TLS_KEY}");
            derived.put("quarkus.http.ssl.certificate.reload-period", "1h");
            derived.put("quarkus.http.ssl-port", "${quarkus.http.port}");
            derived.put("quarkus.http.insecure-requests", "disabled");
        }
        if (isSet(given, Limit.BODY_BYTES.variable())) {
            derived.put("quarkus.http.limits.max-body-size", "${" + Limit.BODY_BYTES.variable() + "}");
        }
        return List.of(new PropertiesConfigSource(derived, "Farside's derived settings", ORDINAL));
    }

    private static boolean isSet(ConfigSourceContext given, String name) {
        ConfigValue setting = given.getValue(name);
        return setting != null
                && setting.getValue() != null
                && !setting.getValue().isEmpty();
    }
}
