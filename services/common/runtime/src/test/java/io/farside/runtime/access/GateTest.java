package io.farside.runtime.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smallrye.config.SmallRyeConfigBuilder;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.Socket;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The gate before a route that takes everything. Whatever host it is told of, it is served on 127.0.0.1. */
class GateTest {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String HOST = "quarkus.http.host";
    private static final String TOKEN = "a-token-that-is-long-enough";
    private static final Vertx VERTX = Vertx.vertx();

    @AfterAll
    static void stop() {
        VERTX.close().toCompletionStage().toCompletableFuture().join();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "200|POST|Host: 127.0.0.1:8080",
                "200|POST|Host: LOCALHOST",
                "200|POST|Host: [::1]:8080",
                "200|POST|Host: proxy.example",
                "403|GET|Host: rebound.example:8080",
                "403|GET|Host: 127.0.0.1.example",
                "403|GET|Host: localhost.example~Sec-Fetch-Site: same-origin",
                "200|POST|Host: localhost:8080~Origin: http://localhost:8080",
                "200|POST|Host: localhost:8080~Origin: https://proxy.example",
                "403|POST|Host: localhost:8080~Origin: http://localhost:3000",
                "403|POST|Host: localhost:8080~Origin: http://other.example:8080",
                "403|POST|Host: localhost:8080~Origin: null",
                "200|POST|Host: localhost~Sec-Fetch-Site: same-origin",
                "403|POST|Host: localhost~Sec-Fetch-Site: same-site",
                "403|GET|Host: localhost~Sec-Fetch-Site: cross-site~Sec-Fetch-Mode: no-cors~Sec-Fetch-Dest: image",
                "200|GET|Host: localhost~Sec-Fetch-Site: cross-site~Sec-Fetch-Mode: navigate~Sec-Fetch-Dest: document",
                "403|POST|Host: localhost~Sec-Fetch-Site: cross-site~Sec-Fetch-Mode: navigate~Sec-Fetch-Dest: document"
            })
    void withoutAuthenticationOnlyOtherSitesAreRefused(int status, String method, String headers) throws IOException {
        int port = serve(Map.of("farside.auth.hosts", "first.example, Proxy.example"));
        assertThat(ask(port, method + " /v1/streams", headers)).startsWith("HTTP/1.1 " + status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1", "farside.example", "127.0.0.1.example", "127.0.0.999"})
    void beyondLoopbackItNeedsAuthenticationOrLeave(String host) {
        assertThatThrownBy(() -> gate(Map.of(HOST, host, "farside.auth.anonymous", "false")))
                .hasMessageContaining(host + " without authentication");
        assertThatCode(() -> {
                    gate(Map.of(HOST, host, "farside.auth.anonymous", "true"));
                    gate(Map.of(HOST, host, "farside.auth.tokens.read", TOKEN));
                })
                .doesNotThrowAnyException();
    }

    @Test
    void leaveToBeAnonymousDoesNotSwitchTokensOff() throws IOException {
        int port = serve(Map.of("farside.auth.anonymous", "true", "farside.auth.tokens.write", TOKEN));
        assertThat(ask(port, "GET /new-route", "Host: any.example")).startsWith("HTTP/1.1 401");
        String writer = "Host: any.example~Authorization: token " + TOKEN;
        assertThat(ask(port, "GET /new-route", writer)).startsWith("HTTP/1.1 200");
        assertThat(ask(port, "POST /new-route", writer)).contains("403", "needs the role admin");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "farside.auth.tokens.admin|" + TOKEN + ",hush|Token 2 of FARSIDE_AUTH_TOKENS_ADMIN",
                "farside.auth.tokens.read|,|Token 1 of FARSIDE_AUTH_TOKENS_READ",
                "quarkus.oidc.auth-server-url|http://127.0.0.1/hush|QUARKUS_OIDC_CLIENT_ID",
                "FARSIDE_TLS_KEY|hush|Set both",
                "FARSIDE_LIMITS_SENSORS|5000|from 1 to 4096",
                "FARSIDE_LIMITS_RATE|fast|FARSIDE_LIMITS_RATE"
            })
    void aBadSettingIsNamedAndASecretIsNot(String name, String value, String cause) {
        assertThatThrownBy(() -> gate(Map.of(name, value)))
                .hasMessageContaining(cause)
                .hasMessageNotContaining("hush");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | GET /ping                     |
            200 | HEAD /health                  |
            401 | GET /query                    |
            401 | POST /write?db=a              |
            200 | POST /write?db=a&u=any&p=%1$s |
            401 | POST /write?db=a&p=%1$sx      |
            401 | POST /write?db=a&p=%%zz       |
            200 | POST /query                   | Basic %2$s
            401 | POST /write                   | Basic ?
            200 | POST /write                   | Token %1$s
            200 | POST /api/v3/write_lp         | Bearer %1$s
            401 | GET /v1/streams?p=%1$s        |
            401 | GET /v1/streams               | Basic %2$s
            """)
    void aPasswordIsATokenOnlyOnTheRoutesOfInfluxDb1(int status, String request, @Nullable String authorization)
            throws IOException {
        int port = serve(Map.of("farside.auth.tokens.write", TOKEN));
        String pair = Base64.getEncoder().encodeToString(("any:" + TOKEN).getBytes(UTF_8));
        String headers = "Host: a" + (authorization == null ? "" : "~Authorization: " + authorization);

        assertThat(ask(port, request.formatted(TOKEN, pair), headers.formatted(TOKEN, pair)))
                .startsWith("HTTP/1.1 " + status);
    }

    @Test
    void aClientPastTheRateIsToldWhenToReturnButProbesAreNot() throws IOException {
        int port = serve(Map.of("FARSIDE_LIMITS_RATE", "1"));
        String answer = "";
        for (int attempt = 0; attempt < 100 && !answer.startsWith("HTTP/1.1 429"); attempt++) {
            answer = ask(port, "GET /v1/streams", "Host: localhost");
            assertThat(ask(port, "GET /q/health/ready", "Host: localhost")).startsWith("HTTP/1.1 200");
        }
        assertThat(answer).contains("retry-after: 1", "application/problem+json", "FARSIDE_LIMITS_RATE");
    }

    @Test
    void eachClientHasItsOwnAllowanceWhichRefills() {
        RateLimit limit = new RateLimit(10);
        assertThat(IntStream.range(0, 50).filter(turn -> limit.admits("one", 0)))
                .hasSize(10);
        assertThat(limit.admits("other", 0)).isTrue();
        assertThat(IntStream.range(0, 50).filter(turn -> limit.admits("one", 300_000_000)))
                .hasSize(3);
        assertThat(IntStream.range(0, 50).filter(turn -> limit.admits("one", 60_000_000_000L)))
                .hasSize(10);
    }

    @Test
    void aSessionEndsInTimeOrWithItsTokenAndCannotBeProlonged() {
        Tokens tokens = new Tokens(config(Map.of("farside.auth.tokens.write", TOKEN)));
        Instant now = Instant.ofEpochSecond(1_800_000_000);
        String session = tokens.openSession(TOKEN, now).orElseThrow();
        assertThat(tokens.holderOfSession(session, now).map(Caller::role)).contains(Role.WRITE);
        assertThat(tokens.holderOfSession(session, now.plus(Tokens.SESSION_LENGTH)))
                .isEmpty();
        assertThat(tokens.holderOfSession("9" + session, now)).isEmpty();
        assertThat(tokens.holderOf(session)).isEmpty();
        assertThat(new Tokens(config(Map.of("farside.auth.tokens.write", TOKEN + "2"))).holderOfSession(session, now))
                .isEmpty();
    }

    private static Config config(Map<String, String> settings) {
        return new SmallRyeConfigBuilder()
                .withDefaultValue(HOST, LOOPBACK)
                .withDefaultValues(settings)
                .build();
    }

    private static Gate gate(Map<String, String> settings) {
        return new Gate(VERTX, config(settings));
    }

    private static int serve(Map<String, String> settings) {
        Router router = Router.router(VERTX);
        gate(settings).install(router);
        router.route().handler(request -> request.end());
        return VERTX.createHttpServer()
                .requestHandler(router)
                .listen(0, LOOPBACK)
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
    }

    /** Over a bare socket, since Java's HTTP client does not let the Host header be set. */
    private static String ask(int port, String request, String headers) throws IOException {
        try (Socket socket = new Socket(LOOPBACK, port)) {
            String text = request + " HTTP/1.1~Connection: close~" + headers + "~~";
            socket.getOutputStream().write(text.replace("~", "\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
