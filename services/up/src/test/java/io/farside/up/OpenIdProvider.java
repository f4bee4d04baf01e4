package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;

/** An OpenID Connect provider on the loopback address. It takes any code, as the name of its user's one group. */
final class OpenIdProvider implements AutoCloseable {
    static final String CLIENT = "farside";
    static final String SECRET = "client-secret-${of}-$$-at-least-32-characters";

    private final RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
    private final HttpServer server = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
    private final List<String> received = new CopyOnWriteArrayList<>();

    OpenIdProvider() throws IOException, JoseException {
        key.setKeyId("only");
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return "http://" + Loopback.ADDRESS + ":" + server.getAddress().getPort();
    }

    /** The bodies of all requests so far. */
    List<String> received() {
        return List.copyOf(received);
    }

    /** A valid token for a member of the group, unless the changed claims spoil it. */
    String token(String group, Map<String, Object> changed) {
        long now = Instant.now().getEpochSecond();
        Map<String, Object> claims = new HashMap<>(Map.of(
                "iss",
                url(),
                "aud",
                CLIENT,
                "sub",
                "ada",
                "iat",
                now - 7200,
                "exp",
                now + 3600,
                "groups",
                List.of(group)));
        claims.putAll(changed);
        JsonWebSignature signature = new JsonWebSignature();
        signature.setPayload(Client.JSON.valueToTree(claims).toString());
        signature.setKey(key.getPrivateKey());
        signature.setKeyIdHeaderValue(key.getKeyId());
        signature.setAlgorithmHeaderValue("RS256");
        try {
            return signature.getCompactSerialization();
        } catch (JoseException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        received.add(form);
        String login = "Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8));
        Map<String, ?> document = Map.of();
        String path = exchange.getRequestURI().getPath();
        if (path.equals("/.well-known/openid-configuration")) {
            document = Map.of(
                    "issuer", url(),
                    "jwks_uri", url() + "/keys",
                    "authorization_endpoint", url() + "/authorize",
                    "token_endpoint", url() + "/token",
                    "introspection_endpoint", url() + "/introspect");
        } else if (path.equals("/keys")) {
            document = Map.of("keys", List.of(key.toParams(JsonWebKey.OutputControlLevel.PUBLIC_ONLY)));
        } else if (path.equals("/token")
                && form.contains("code_verifier=")
                && login.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            String token = token(form.replaceFirst(".*\\bcode=([^&]*).*", "$1"), Map.of());
            document = Map.of("id_token", token, "access_token", token, "token_type", "Bearer");
        }
        byte[] body = Client.JSON.writeValueAsBytes(document);
        exchange.getResponseHeaders().add("Content-Type", "application/json");
        exchange.sendResponseHeaders(document.isEmpty() ? 400 : 200, body.length);
        try (exchange) {
            exchange.getResponseBody().write(body);
        }
    }
}
