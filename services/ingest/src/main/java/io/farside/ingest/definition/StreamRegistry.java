package io.farside.ingest.definition;

import io.farside.events.v1.Deletion;
import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.ingest.publish.Publisher;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.kafka.StreamCatalog;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Defines and deletes streams. A change is in force in every ingest process once its method returns. */
@Singleton
public final class StreamRegistry {
    private final StreamCatalog catalog;
    private final Publisher publisher;
    private final StreamLimits limits;

    StreamRegistry(StreamCatalog catalog, Publisher publisher, StreamLimits limits) {
        this.limits = limits;
        this.catalog = catalog;
        this.publisher = publisher;
    }

    /** The definition now in force, and whether its name is new. */
    public record Defined(StreamDefinition definition, boolean created) {}

    /** Repeating a definition changes nothing, so the stream keeps what it has learned. */
    public synchronized Defined define(String name, Map<String, ?> keys) {
        limits.requireShallow(keys);
        StreamDefinition parsed = DefinitionParser.parse(name, keys);
        limits.requireSmall(parsed);
        StreamDefinition.Builder wanted = parsed.toBuilder();
        Optional<StreamDefinition> current = catalog.findLatest(name);
        if (current.isPresent()) {
            wanted.setIncarnation(current.get().getIncarnation())
                    .setRevision(current.get().getRevision())
                    .setLearnsInIterate(current.get().getLearnsInIterate());
            if (wanted.build().equals(current.get())) {
                return new Defined(current.get(), false);
            }
        } else {
            limits.requireRoomBeside(catalog.all().size());
            wanted.setIncarnation(UUID.randomUUID().toString());
        }
        StreamDefinition definition = wanted.setRevision(UUID.randomUUID().toString())
                .setLearnsInIterate(true)
                .build();
        publisher.define(definition);
        catalog.catchUp();
        return new Defined(definition, current.isEmpty());
    }

    public synchronized void delete(String name) {
        StreamDefinition definition = catalog.findLatest(name).orElseThrow(() -> HttpProblem.noSuchStream(name));
        // In this order a failure between the two leaves a stream that can be deleted again, not unreachable results.
        publisher.publish(Event.newBuilder()
                .setStream(definition)
                .setDeletion(Deletion.getDefaultInstance())
                .build());
        publisher.undefine(name);
        catalog.catchUp();
    }
}
