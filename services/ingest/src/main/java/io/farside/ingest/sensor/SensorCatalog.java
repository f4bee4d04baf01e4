package io.farside.ingest.sensor;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.kafka.StreamCatalog;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The catalog's streams that have sensors, each indexed once for a revision. */
@Singleton
public final class SensorCatalog implements SensorStreams {
    private final StreamCatalog catalog;
    private final Cache<String, SensorStream> byRevision =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofMinutes(10)).build();

    SensorCatalog(StreamCatalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public Optional<SensorStream> find(String name) {
        return catalog.find(name).flatMap(this::indexed);
    }

    @Override
    public Optional<SensorStream> findLatest(String name) {
        return catalog.findLatest(name).flatMap(this::indexed);
    }

    /** For a request, which gets an error that says what is missing. */
    public SensorStream require(String name) {
        return indexed(catalog.findLatest(name).orElseThrow(() -> HttpProblem.noSuchStream(name)))
                .orElseThrow(() -> new HttpProblem(
                        Response.Status.NOT_FOUND,
                        "Stream '" + name + "' has no sensors. List them in its definition."));
    }

    public List<SensorStream> all() {
        return catalog.all().stream()
                .flatMap(stream -> indexed(stream).stream())
                .toList();
    }

    public void awaitLoaded() throws InterruptedException {
        catalog.awaitLoaded();
    }

    private Optional<SensorStream> indexed(StreamDefinition stream) {
        return stream.hasLive()
                ? Optional.of(byRevision.get(stream.getRevision(), revision -> SensorStream.of(stream)))
                : Optional.empty();
    }
}
