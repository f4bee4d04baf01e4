package io.farside.runtime.stage;

import io.farside.runtime.kafka.Cluster;
import io.farside.runtime.kafka.KafkaSettings;
import io.farside.runtime.service.Lifecycle;
import io.farside.runtime.service.Supervisor;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Starts and stops the stages in this process, and is ready while all of them run. */
@Singleton
@Readiness
final class Stages implements HealthCheck {
    private final List<StageRunner> runners;
    private final List<Supervisor> supervisors;

    Stages(Instance<Flow> stages, KafkaSettings settings, Cluster cluster, MeterRegistry meters, Config config) {
        String instance = config.getOptionalValue("farside.instance", String.class)
                .orElseGet(() -> hostName() + "-" + config.getValue("quarkus.http.port", String.class));
        runners = stages.stream()
                .map(stage -> new StageRunner(stage, instance, settings, cluster, meters))
                .toList();
        supervisors = runners.stream()
                .map(runner -> new Supervisor(runner.service(), runner::run))
                .toList();
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder response =
                HealthCheckResponse.named("stages").status(runners.stream().allMatch(StageRunner::isWorking));
        runners.forEach(
                runner -> response.withData(runner.service(), runner.state().name()));
        return response.build();
    }

    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        supervisors.forEach(Supervisor::start);
    }

    void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        supervisors.forEach(Supervisor::interrupt);
        supervisors.forEach(Supervisor::join);
    }

    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            throw new IllegalStateException("This host has no name, so set farside.instance to a unique one.", e);
        }
    }
}
