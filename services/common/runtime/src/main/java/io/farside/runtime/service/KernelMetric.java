package io.farside.runtime.service;

import io.farside.solver.internal.numeric.Kernels;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;

/** Says which kernel transforms large frames, and logs why if it is the slow one. */
@Singleton
final class KernelMetric {
    private static final Logger LOG = Logger.getLogger(KernelMetric.class);

    void register(@Observes StartupEvent event, MeterRegistry meters) {
        Kernels.Choice choice = Kernels.choice();
        Gauge.builder("farside.kernel.info", () -> 1)
                .description("The kernel that transforms large frames")
                .tag("kernel", choice.kernel().name())
                .register(meters);
        if (!choice.obstacle().isEmpty()) {
            LOG.infof("Large frames use the scalar kernel, because %s.", choice.obstacle());
        }
    }
}
