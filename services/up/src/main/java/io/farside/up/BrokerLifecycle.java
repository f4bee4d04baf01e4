package io.farside.up;

import io.farside.runtime.service.Lifecycle;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;

/** Starts the broker before the services, and stops it after them. */
@Singleton
final class BrokerLifecycle {
    private @Nullable EmbeddedBroker broker;

    void start(@Observes @Priority(Lifecycle.START_BROKER) StartupEvent event, Config config) {
        broker = EmbeddedBroker.start(
                config.getValue("farside.up.broker-folder", Path.class),
                config.getValue("farside.up.broker-port", Integer.class));
    }

    void stop(@Observes @Priority(Lifecycle.STOP_BROKER) ShutdownEvent event) {
        if (broker != null) {
            broker.close();
        }
    }
}
