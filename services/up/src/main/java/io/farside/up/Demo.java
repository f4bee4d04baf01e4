package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.events.v1.StreamDefinition;
import io.farside.ingest.FrameIntake;
import io.farside.ingest.StreamRegistry;
import io.farside.runtime.StreamCatalog;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Feeds one simulated stream for each problem, through the same intake as a user's frames. */
@Singleton
final class Demo {
    static final Duration FRAME_INTERVAL = Duration.ofSeconds(2);

    private static final Logger LOG = Logger.getLogger(Demo.class);

    private final StreamRegistry registry;
    private final StreamCatalog catalog;
    private final FrameIntake intake;
    private final Random noise = new Random();
    private final Map<Simulation, Optional<StreamDefinition>> defined = new EnumMap<>(Simulation.class);

    Demo(StreamRegistry registry, StreamCatalog catalog, FrameIntake intake) {
        this.registry = registry;
        this.catalog = catalog;
        this.intake = intake;
    }

    /** Sends one frame to each stream, except one that the user has since changed or deleted. */
    void feed() {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        for (Simulation simulation : Simulation.values()) {
            Optional<StreamDefinition> stream = defined.computeIfAbsent(simulation, this::define);
            if (stream.isPresent() && stream.equals(catalog.findLatest(simulation.stream()))) {
                Map<String, byte[]> parts = new HashMap<>();
                simulation.frame(now, noise).forEach((name, field) -> parts.put(name, asFile(field)));
                intake.accept(stream.get(), Long.toString(now.toEpochMilli()), now, parts);
            }
        }
    }

    private Optional<StreamDefinition> define(Simulation simulation) {
        if (catalog.findLatest(simulation.stream())
                .filter(existing -> !existing.getSimulated())
                .isPresent()) {
            LOG.warnf("The demo leaves %s alone, because it is not a simulated stream.", simulation.stream());
            return Optional.empty();
        }
        return Optional.of(
                registry.define(simulation.stream(), simulation.definition()).definition());
    }

    private static byte[] asFile(double[][] rows) {
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"))
                .getBytes(UTF_8);
    }
}
