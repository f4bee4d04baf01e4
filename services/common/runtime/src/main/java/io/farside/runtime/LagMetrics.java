package io.farside.runtime;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** How far each of this process's services is behind. It asks the brokers, so a stuck service cannot hide its lag. */
@Singleton
final class LagMetrics {
    private static final Duration INTERVAL = Duration.ofSeconds(5);

    private final Instance<Flow> flows;
    private final Cluster cluster;
    private final Gauges gauges;
    private final Ticker ticker = new Ticker();

    LagMetrics(Instance<Flow> flows, Cluster cluster, MeterRegistry meters) {
        this.flows = flows;
        this.cluster = cluster;
        this.gauges = new Gauges(meters);
    }

    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        ticker.start(INTERVAL, this::refresh);
    }

    void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        ticker.stop();
    }

    private void refresh() {
        Map<Gauges.Series, Double> values = new HashMap<>();
        try {
            for (Flow flow : flows) {
                values.put(
                        new Gauges.Series(
                                "farside.lag.records",
                                "Kafka records that a service has yet to finish",
                                Tags.of("service", flow.service())),
                        (double) cluster.lag(flow));
            }
        } finally {
            // A lag that is not known is left out, and not shown at its last value.
            gauges.show(values);
        }
    }
}
