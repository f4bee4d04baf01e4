package io.farside.report.outlet;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicBoolean;

/** The metrics of one way out for alerts. */
final class Deliveries {
    private final Counter delivered;
    private final Counter failures;

    /** The last attempt failed, and will be repeated. */
    private final AtomicBoolean retrying = new AtomicBoolean();

    /** The last alert was given up. */
    private final AtomicBoolean refused = new AtomicBoolean();

    Deliveries(String outlet, MeterRegistry meters) {
        delivered = Counter.builder("farside.alerts.delivered")
                .description("Changes of state that an outlet's receiver has taken")
                .tag("outlet", outlet)
                .register(meters);
        failures = Counter.builder("farside.alerts.failures")
                .description("Attempts to reach an outlet's receiver that failed")
                .tag("outlet", outlet)
                .register(meters);
        Gauge.builder("farside.alerts.outlet.failing", () -> retrying.get() || refused.get() ? 1 : 0)
                .description("1 while an outlet's receiver cannot be reached, or has refused the last change")
                .tag("outlet", outlet)
                .register(meters);
    }

    void delivered(int count) {
        delivered.increment(count);
        retrying.set(false);
        refused.set(false);
    }

    void failed() {
        failures.increment();
        retrying.set(true);
    }

    void refused() {
        refused.set(true);
    }

    /** Nothing waits. Another replica may have delivered what this one could not. */
    void idle() {
        retrying.set(false);
    }
}
