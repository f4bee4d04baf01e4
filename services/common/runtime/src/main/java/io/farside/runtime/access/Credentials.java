package io.farside.runtime.access;

import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds out who sent a request: from its Authorization header or, only if it has none, from its cookies. */
record Credentials(Tokens tokens, OpenId openId) {
    static final String SESSION_COOKIE = "farside-session";

    private static final Pattern AUTHORIZATION = Pattern.compile("(?i)(?:Bearer|Token) +(\\S+)");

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
}
