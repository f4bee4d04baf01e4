package io.farside.up;

import java.util.Set;
import org.eclipse.microprofile.config.Config;

/** Where a browser on this machine finds the page. */
final class OwnUrl {
    private static final Set<String> EVERY_ADDRESS = Set.of("0.0.0.0", "::");

    private OwnUrl() {}

    static String of(Config config) {
        boolean tls = config.getOptionalValue("FARSIDE_TLS_KEY", String.class).isPresent();
        String bound = config.getValue("quarkus.http.host", String.class);
        String host = EVERY_ADDRESS.contains(bound) ? Loopback.ADDRESS : bound;
        return (tls ? "https://" : "http://") + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + config.getValue("quarkus.http.port", String.class) + "/";
    }
}
