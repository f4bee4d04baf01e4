package io.farside.runtime.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds out who sent a request: from its Authorization header or, only if it has none, from its cookies. */
record Credentials(Tokens tokens, OpenId openId) {
    static final String SESSION_COOKIE = "farside-session";

    private static final Pattern AUTHORIZATION = Pattern.compile("(?i)(?:Bearer|Token) +(\\S+)");
    private static final Pattern BASIC = Pattern.compile("(?i)Basic +(\\S+)");
    private static final Pattern INFLUX_1 = Pattern.compile("/(write|query)/?");

    boolean areRequired() {
        return !tokens.isEmpty() || openId.isOn();
    }

    static Optional<String> presentedToken(RoutingContext request) {
        return Optional.ofNullable(request.request().getHeader(HttpHeaders.AUTHORIZATION))
                .map(AUTHORIZATION::matcher)
                .filter(Matcher::matches)
                .map(header -> header.group(1));
    }

    Uni<Optional<Caller>> identify(RoutingContext request) {
        Optional<String> password = password(request);
        if (password.isPresent()) {
            return Uni.createFrom().item(tokens.holderOf(password.get()));
        }
        Optional<Caller> holder;
        boolean mayBeOpenId;
        if (request.request().headers().contains(HttpHeaders.AUTHORIZATION)) {
            Optional<String> token = presentedToken(request);
            holder = token.flatMap(tokens::holderOf);
            mayBeOpenId = token.isPresent();
        } else {
            holder = Optional.ofNullable(request.request().getCookie(SESSION_COOKIE))
                    .map(Cookie::getValue)
                    .flatMap(session -> tokens.holderOfSession(session, Instant.now()));
            mayBeOpenId = request.request().cookies().stream().anyMatch(OpenId::holdsSession);
        }
        return holder.isEmpty() && mayBeOpenId && openId.isOn()
                ? openId.identify(request)
                : Uni.createFrom().item(holder);
    }

    /** InfluxDB 1's clients have only a user and a password, so on its routes the password is the token. */
    private static Optional<String> password(RoutingContext request) {
        if (!INFLUX_1.matcher(request.normalizedPath()).matches()) {
            return Optional.empty();
        }
        String header = request.request().getHeader(HttpHeaders.AUTHORIZATION);
        try {
            if (header == null) {
                return Optional.ofNullable(request.request().getParam("p"));
            }
            return Optional.of(BASIC.matcher(header))
                    .filter(Matcher::matches)
                    .map(basic -> new String(Base64.getDecoder().decode(basic.group(1)), UTF_8))
                    .map(pair -> pair.substring(pair.indexOf(':') + 1));
        } catch (IllegalArgumentException e) {
            // Badly encoded, so refused like any request without a token.
            return Optional.empty();
        }
    }
}
