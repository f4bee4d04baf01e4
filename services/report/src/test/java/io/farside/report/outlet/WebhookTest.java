package io.farside.report.outlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.farside.runtime.service.UnavailableException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebhookTest {
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private volatile List<Integer> statuses = List.of();
    private HttpServer server;
    private Webhook webhook;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", exchange -> {
            int status = statuses.get(Math.min(requests.size(), statuses.size() - 1));
            requests.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        server.start();
        webhook = new Webhook(
                "webhook-1",
                Webhook.address(
                        "http://me:p%40ss@127.0.0.1:" + server.getAddress().getPort() + "/secret", "It"),
                new Deliveries("webhook-1", meters),
                Collections.nCopies(Webhook.PAUSES.size(), Duration.ZERO));
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void triesUntilTheReceiverHasItAndFollowsNoRedirect() throws InterruptedException {
        assertThat(answered(503, 307, 400, 204)).isEmpty();

        assertThat(requests).hasSize(4).containsOnly("/secret Basic bWU6cEBzcw==");
        assertThat(meters.get("farside.alerts.failures").counter().count()).isEqualTo(3);
        assertThat(meters.get("farside.alerts.outlet.failing").gauge().value()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {301, 401, 404, 429, 500})
    void neverGivesUpOnAReceiverThatIsOutOfOrder(int status) {
        assertThatThrownBy(() -> answered(status))
                .isInstanceOf(UnavailableException.class)
                .hasMessage("webhook-1 answered " + status + " to an alert of stream oven.");
    }

    @Test
    void givesUpAMessageThatIsRefusedAndShowsIt() throws InterruptedException {
        assertThat(answered(422)).contains("webhook-1 answered 422 to an alert of stream oven.");
        assertThat(meters.get("farside.alerts.outlet.failing").gauge().value()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"secret", "ftp://a/secret", "http:///secret", "http://a/se cret", "http://a:99999/secret"})
    void aWrongUrlIsNotRepeated(String url) {
        assertThatThrownBy(() -> Webhook.address(url, "URL 2"))
                .hasMessageStartingWith("URL 2 must be")
                .hasMessageNotContaining("cret")
                .hasNoCause();
    }

    private Optional<String> answered(Integer... inTurn) throws InterruptedException {
        statuses = List.of(inTurn);
        return webhook.take("oven", new byte[] {'{', '}'});
    }
}
