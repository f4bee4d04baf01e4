package io.farside.runtime.access;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps other sites from using a visitor's browser to reach a service. Other clients send none of what it looks at. */
final class BrowserGuard {
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|::1|\\[::1]");
    private static final Pattern ORIGIN = Pattern.compile("(?i)https?://(.+?)(?::(\\d{1,5}))?");

    private final List<String> ownNames;
    private final boolean checksHost;

    /** Where credentials are required, the host needs no check: a page under another name has no cookie for it. */
    BrowserGuard(List<String> ownNames, boolean checksHost) {
        this.ownNames = ownNames.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .toList();
        this.checksHost = checksHost;
    }

    /** Judged by the spelling alone, because what a name resolves to can change. */
    static boolean isLoopback(String host) {
        return LOOPBACK.matcher(host).matches();
    }

    Optional<String> objection(HttpServerRequest request) {
        HostAndPort target = request.authority();
        if (checksHost && (target == null || !(isLoopback(target.host()) || isOwn(target.host())))) {
            return Optional.of("Without authentication, the Host header must name this machine, as 127.0.0.1 and"
                    + " localhost do. List a proxy's name in FARSIDE_AUTH_HOSTS.");
        }
        return isFromOwnPage(request) || followsLink(request)
                ? Optional.empty()
                : Optional.of("Requests from another site's pages are refused.");
    }

    private boolean isFromOwnPage(HttpServerRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return site.equals("same-origin") || site.equals("none");
        }
        // Over plain HTTP to another machine, browsers send only this.
        String origin = request.getHeader("Origin");
        if (origin == null) {
            return true;
        }
        Matcher source = ORIGIN.matcher(origin);
        HostAndPort target = request.authority();
        if (!source.matches() || target == null) {
            return false;
        }
        int port = source.group(2) == null ? -1 : Integer.parseInt(source.group(2));
        return isOwn(source.group(1)) || (source.group(1).equalsIgnoreCase(target.host()) && port == target.port());
    }

    /** The site that holds a link cannot read what it leads to. */
    private static boolean followsLink(HttpServerRequest request) {
        MultiMap headers = request.headers();
        return request.method().equals(HttpMethod.GET)
                && "navigate".equals(headers.get("Sec-Fetch-Mode"))
                && "document".equals(headers.get("Sec-Fetch-Dest"));
    }

    private boolean isOwn(String host) {
        return ownNames.contains(host.toLowerCase(Locale.ROOT));
    }
}
