package io.farside.runtime.access;

import io.farside.runtime.http.ProblemDetail;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The routes with which the page signs in and out. They are open to everyone, and lead to no other route. */
record SignIn(Credentials credentials) {
    static final String ROUTES = "/auth/";
    static final String CALLBACK = ROUTES + "callback";
    static final String BAD_TOKEN = "The token is unknown, has expired, or is meant for another service.";

    private static final Logger LOG = Logger.getLogger(SignIn.class);

    /** The ways to sign in, and the role of whoever has. */
    record Session(boolean tokens, boolean oidc, @Nullable String role) {}

    void handle(RoutingContext request) {
        request.response().putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        String route = request.request().method().name() + " " + request.normalizedPath();
        OpenId openId = credentials.openId();
        if (route.equals("GET /auth/session")) {
            then(request, credentials.identify(request), caller -> describe(request, caller));
        } else if (route.equals("POST /auth/session")) {
            open(request);
        } else if (route.equals("DELETE /auth/session")) {
            forget(request);
            describe(request, Optional.empty());
        } else if (openId.isOn() && route.equals("GET /auth/oidc")) {
            // Quarkus would prefer an old session to the account that signs in now.
            forget(request);
            then(request, openId.redirect(request), prepared -> request.end());
        } else if (openId.isOn() && route.equals("GET " + CALLBACK)) {
            then(request, openId.identify(request), caller -> request.redirect(caller.isPresent() ? "/" : "/?refused"));
        } else {
            ProblemDetail.of(404, "There is no such way to sign in.").send(request.response());
        }
    }

    static void challenge(RoutingContext request, String detail) {
        ProblemDetail.of(401, detail).send(request.response().putHeader("WWW-Authenticate", "Bearer"));
    }

    static void fail(RoutingContext request, Throwable failure) {
        // Only the type, since a message may quote the credentials.
        LOG.warnf(
                "Could not ask the OpenID Connect provider: %s",
                failure.getClass().getName());
        ProblemDetail.of(503, "The OpenID Connect provider could not be asked about these credentials.")
                .send(request.response().putHeader(HttpHeaders.RETRY_AFTER, "2"));
    }

    private void open(RoutingContext request) {
        Optional<String> token = Credentials.presentedToken(request);
        Optional<String> session = token.flatMap(given -> credentials.tokens().openSession(given, Instant.now()));
        if (session.isEmpty()) {
            challenge(request, BAD_TOKEN);
            return;
        }
        // Behind a proxy that ends TLS, only the page's origin shows that the browser uses it.
        boolean secure = request.request().isSSL()
                || String.valueOf(request.request().getHeader(HttpHeaders.ORIGIN))
                        .startsWith("https:");
        request.response()
                .addCookie(Cookie.cookie(Credentials.SESSION_COOKIE, session.get())
                        .setPath("/")
                        .setMaxAge(Tokens.SESSION_LENGTH.toSeconds())
                        .setHttpOnly(true)
                        .setSameSite(CookieSameSite.STRICT)
                        .setSecure(secure));
        describe(request, token.flatMap(credentials.tokens()::holderOf));
    }

    private static void forget(RoutingContext request) {
        for (Cookie cookie : List.copyOf(request.request().cookies())) {
            if (cookie.getName().equals(Credentials.SESSION_COOKIE) || OpenId.holdsSession(cookie)) {
                request.response()
                        .addCookie(
                                Cookie.cookie(cookie.getName(), "").setPath("/").setMaxAge(0));
            }
        }
    }

    private void describe(RoutingContext request, Optional<Caller> caller) {
        request.json(new Session(
                !credentials.tokens().isEmpty(),
                credentials.openId().isOn(),
                caller.map(known -> known.role().label()).orElse(null)));
    }

    private static <T> void then(RoutingContext request, Uni<T> step, Consumer<T> answer) {
        step.subscribe().with(answer, failure -> fail(request, failure));
    }
}
