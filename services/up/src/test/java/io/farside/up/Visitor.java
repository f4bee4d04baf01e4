package io.farside.up;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A client over HTTPS that sends the same headers with every request. */
record Visitor(HttpClient http, String url, Map<String, String> headers) {
    static Visitor of(Identity server, int port) {
        return new Visitor(
                HttpClient.newBuilder()
                        .sslContext(server.trust())
                        .proxy(HttpClient.Builder.NO_PROXY)
                        .build(),
                "https://" + Loopback.ADDRESS + ":" + port,
                Map.of());
    }

    Visitor with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Visitor(http, url, more);
    }

    Visitor bearing(String token) {
        return with("Authorization", "Bearer " + token);
    }

    Visitor withCookiesOf(Client.Reply reply) {
        return with(
                "Cookie",
                reply.response().headers().allValues("Set-Cookie").stream()
                        .map(cookie -> cookie.substring(0, cookie.indexOf(';')))
                        .filter(cookie -> !cookie.endsWith("="))
                        .collect(Collectors.joining("; ")));
    }

    Client.Reply get(String path) throws IOException, InterruptedException {
        return send("GET", path, "");
    }

    Client.Reply send(String method, String path, String body) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .method(method, BodyPublishers.ofString(body))
                .timeout(Launched.PATIENCE);
        headers.forEach(request::header);
        return new Client.Reply(http.send(request.build(), BodyHandlers.ofByteArray()));
    }
}
