package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.api.model.Secret;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** An API server that holds only Secrets, for the chart's {@code lookup}. Without it, Helm would ask a real cluster. */
final class FakeKubernetes implements AutoCloseable {
    private static final String RESOURCES = """
            {"kind": "APIResourceList", "groupVersion": "v1",
             "resources": [{"name": "secrets", "kind": "Secret", "namespaced": true, "verbs": ["get"]}]}""";
    private static final String NOT_FOUND = """
            {"apiVersion": "v1", "kind": "Status", "status": "Failure", "reason": "NotFound", "code": 404}""";

    private final HttpServer server;
    private final List<Secret> secrets;

    FakeKubernetes(List<Secret> secrets) throws IOException {
        String configuration = System.getenv("KUBECONFIG");
        assertThat(configuration).as("KUBECONFIG, which the pom sets").endsWith("fake-kubeconfig");
        this.secrets = secrets;
        server = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
        Files.writeString(Path.of(configuration), """
                apiVersion: v1
                kind: Config
                clusters: [{name: fake, cluster: {server: "http://%s:%d"}}]
                contexts: [{name: fake, context: {cluster: fake}}]
                current-context: fake
                """.formatted(
                        Loopback.ADDRESS, server.getAddress().getPort()));
        server.createContext("/", this::answer);
        server.start();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String body = path.equals("/api/v1") ? RESOURCES : NOT_FOUND;
        for (Secret secret : secrets) {
            if (path.equals("/api/v1/namespaces/" + secret.getMetadata().getNamespace() + "/secrets/"
                    + secret.getMetadata().getName())) {
                body = Client.JSON.writeValueAsString(secret);
            }
        }
        try (exchange) {
            byte[] bytes = body.getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(body.equals(NOT_FOUND) ? 404 : 200, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }
}
