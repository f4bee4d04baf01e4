package io.farside.runtime.access;

import io.farside.runtime.service.BadSetting;
import io.quarkus.security.AuthenticationException;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.security.HttpAuthenticator;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.ext.web.RoutingContext;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;

/** Callers whom an OpenID Connect provider vouches for. Quarkus checks the tokens, and this gives them a role. */
final class OpenId {
    static final String PROVIDER = "quarkus.oidc.auth-server-url";

    private final boolean on;
    private final Map<Role, List<String>> groups = new EnumMap<>(Role.class);

    OpenId(Config config) {
        on = config.getOptionalValue(PROVIDER, String.class).isPresent();
        if (on
                && config.getOptionalValue("quarkus.oidc.client-id", String.class)
                        .isEmpty()) {
            throw BadSetting.refusal("QUARKUS_OIDC_AUTH_SERVER_URL needs QUARKUS_OIDC_CLIENT_ID.");
        }
        for (Role role : List.of(Role.READ, Role.WRITE, Role.ADMIN)) {
            List<String> names = config.getOptionalValues("farside.auth.groups." + role.label(), String.class)
                    .orElse(List.of(role.label()));
            groups.put(role, names.stream().map(String::strip).toList());
        }
    }

    boolean isOn() {
        return on;
    }

    /** Quarkus splits a long session over several cookies. */
    static boolean holdsSession(Cookie cookie) {
        return cookie.getName().startsWith("q_session");
    }

    /** Empty for credentials that are refused. Fails if the provider cannot be asked. */
    Uni<Optional<Caller>> identify(RoutingContext request) {
        return Uni.createFrom()
                .deferred(() -> quarkus(request).attemptAuthentication(request))
                .onFailure(AuthenticationException.class::isInstance)
                .recoverWithNull()
                .map(identity -> Optional.ofNullable(identity).map(this::caller));
    }

    /** Prepares the response that sends a browser to the provider. */
    Uni<Boolean> redirect(RoutingContext request) {
        return Uni.createFrom().deferred(() -> quarkus(request).sendChallenge(request));
    }

    private Caller caller(SecurityIdentity identity) {
        Role highest = groups.entrySet().stream()
                .filter(entry -> !Collections.disjoint(entry.getValue(), identity.getRoles()))
                .map(Map.Entry::getKey)
                .max(Comparator.naturalOrder())
                .orElse(Role.NONE);
        return new Caller("User " + identity.getPrincipal().getName(), highest);
    }

    private static HttpAuthenticator quarkus(RoutingContext request) {
        return Objects.requireNonNull(request.get(HttpAuthenticator.class.getName()));
    }
}
