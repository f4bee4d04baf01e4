package io.farside.ingest.definition;

import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.Lifecycle;
import io.farside.runtime.service.Supervisor;
import io.farside.solver.InvalidInputException;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Defines the streams of a folder once Kafka answers. Until then, ingest is not ready. */
@Singleton
@Readiness
final class DeclaredStreams implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(DeclaredStreams.class);

    private final StreamRegistry registry;
    private final StreamCatalog catalog;
    private final Queue<StreamFile> pending = new ConcurrentLinkedQueue<>();
    private final Supervisor supervisor = new Supervisor("declared-streams", this::definePending);

    DeclaredStreams(
            StreamRegistry registry,
            StreamCatalog catalog,
            @ConfigProperty(name = "farside.streams.directory") Optional<String> folder) {
        this.registry = registry;
        this.catalog = catalog;
        try {
            folder.map(Path::of).map(StreamFile::readAll).ifPresent(pending::addAll);
        } catch (InvalidInputException e) {
            throw BadSetting.refusal(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("declared-streams")
                .status(pending.isEmpty())
                .build();
    }

    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        if (!pending.isEmpty()) {
            supervisor.start();
        }
    }

    void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        supervisor.stop();
    }

    private void definePending() throws InterruptedException {
        catalog.awaitLoaded();
        for (StreamFile file = pending.peek(); file != null; file = pending.peek()) {
            try {
                registry.define(file.name(), file.keys());
            } catch (InvalidInputException | HttpProblem refusal) {
                // Unlike an outage, a refusal would only be repeated.
                LOG.errorf("%s: %s", file.path(), refusal.getMessage());
                Quarkus.asyncExit(BadSetting.EXIT_STATUS);
                return;
            }
            pending.remove();
        }
    }
}
