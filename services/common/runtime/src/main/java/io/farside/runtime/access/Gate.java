package io.farside.runtime.access;

import io.farside.runtime.http.ProblemDetail;
import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.Limit;
import io.farside.runtime.service.PemFiles;
import io.quarkus.vertx.http.runtime.security.SecurityHandlerPriorities;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;

/** Stands before every route, and refuses a request before any of its body is read. */
@Singleton
final class Gate {
    private final Credentials credentials;
    private final BrowserGuard browsers;
    private final RateLimit rate;
    private final SignIn signIn;

    /** Runs before the port is opened. */
    Gate(Vertx vertx, Config config) {
        credentials = new Credentials(new Tokens(config), new OpenId(config));
        String host = config.getValue("quarkus.http.host", String.class);
        boolean loopback = BrowserGuard.isLoopback(host);
        boolean anonymous = config.getOptionalValue("farside.auth.anonymous", String.class)
                .filter("true"::equalsIgnoreCase)
                .isPresent();
        if (!loopback && !credentials.areRequired() && !anonymous) {
            throw BadSetting.refusal("Will not listen on " + host + " without authentication. Set"
                    + " FARSIDE_AUTH_TOKENS_ADMIN or QUARKUS_OIDC_AUTH_SERVER_URL, or FARSIDE_AUTH_ANONYMOUS=true to"
                    + " let in everyone who can reach the port.");
        }
        PemFiles.identity(vertx, config, "FARSIDE_TLS");
        browsers = new BrowserGuard(
                config.getOptionalValues("farside.auth.hosts", String.class).orElse(List.of()),
                loopback && !credentials.areRequired());
        // A bad limit stops the start-up, and not the first request that meets it.
        Arrays.stream(Limit.values()).forEach(limit -> limit.in(config));
        rate = new RateLimit(Limit.RATE.in(config));
        signIn = new SignIn(credentials);
    }

    /** Just after the handler with which Quarkus makes its authenticator available. */
    void install(@Observes Router router) {
        router.route().order(1 - SecurityHandlerPriorities.AUTHENTICATION).handler(this::check);
    }

    private void check(RoutingContext request) {
        Optional<String> objection = browsers.objection(request.request());
        if (objection.isPresent()) {
            ProblemDetail.of(403, objection.get()).send(request.response());
            return;
        }
        String path = request.normalizedPath();
        if (path.startsWith(SignIn.ROUTES)) {
            if (isWithinRate(request, address(request))) {
                signIn.handle(request);
            }
            return;
        }
        Role needed = Role.neededFor(request.request().method().name(), path);
        if (needed == Role.NONE && Role.isProbe(path)) {
            request.next();
        } else if (needed == Role.NONE || !credentials.areRequired()) {
            if (isWithinRate(request, address(request))) {
                request.next();
            }
        } else {
            credentials
                    .identify(request)
                    .subscribe()
                    .with(caller -> authorize(request, caller, needed), failure -> SignIn.fail(request, failure));
        }
    }

    private void authorize(RoutingContext request, Optional<Caller> caller, Role needed) {
        if (!isWithinRate(request, caller.map(Caller::id).orElseGet(() -> address(request)))) {
            return;
        }
        if (caller.isEmpty()) {
            SignIn.challenge(
                    request,
                    request.request().headers().contains(HttpHeaders.AUTHORIZATION)
                            ? SignIn.BAD_TOKEN
                            : "Sign in, or send a token as 'Authorization: Bearer TOKEN'.");
        } else if (caller.get().role().includes(needed)) {
            request.next();
        } else {
            String detail = "This needs the role " + needed.label() + ", and you have "
                    + caller.get().role().label() + ".";
            ProblemDetail.of(403, detail).send(request.response());
        }
    }

    private boolean isWithinRate(RoutingContext request, String client) {
        boolean admitted = rate.admits(client, System.nanoTime());
        if (!admitted) {
            String detail =
                    "A client can make " + rate.perSecond() + " requests a second (" + Limit.RATE.variable() + ").";
            ProblemDetail.of(429, detail).send(request.response().putHeader(HttpHeaders.RETRY_AFTER, "1"));
        }
        return admitted;
    }

    private static String address(RoutingContext request) {
        return "Address " + request.request().remoteAddress().host();
    }
}
