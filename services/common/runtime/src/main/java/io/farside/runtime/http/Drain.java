package io.farside.runtime.http;

import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** On SIGTERM, turns new requests away and lets those under way finish, before the stages commit and stop. */
@Singleton
@Readiness
final class Drain implements HealthCheck {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private boolean draining;
    private int underWay;

    @Override
    public synchronized HealthCheckResponse call() {
        return HealthCheckResponse.named("taking-requests").status(!draining).build();
    }

    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE + 1).handler(this::track);
    }

    synchronized void drain(@Observes ShutdownDelayInitiatedEvent event) {
        draining = true;
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            while (underWay > 0 && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void track(RoutingContext request) {
        String path = Objects.requireNonNullElse(request.request().path(), "");
        // An event stream never ends by itself, and its client resumes it elsewhere.
        if (path.startsWith("/q/") || path.matches("/v1/streams/[^/]+/events")) {
            request.next();
        } else if (enter()) {
            request.addEndHandler(ended -> leave());
            request.next();
        } else {
            ProblemDetail.of(503, "This process is stopping. Send the request again.")
                    .send(request.response()
                            .putHeader(HttpHeaders.RETRY_AFTER, "2")
                            .putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE));
        }
    }

    private synchronized boolean enter() {
        if (!draining) {
            underWay++;
        }
        return !draining;
    }

    private synchronized void leave() {
        underWay--;
        notifyAll();
    }
}
