package io.farside.ingest.definition;

import io.farside.events.Topic;
import io.farside.events.v1.Deletion;
import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.ingest.publish.Publisher;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.runtime.service.Limit;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.microprofile.config.Config;

/** Defines and deletes streams. A change is in force in every ingest process once its method returns. */
@Singleton
public final class StreamRegistry {
    /** A definition is one Kafka record, which brokers cap at about 1 MiB. */
    private static final int MOST_STORED_BYTES = 1_000_000;

    private final StreamCatalog catalog;
    private final Publisher publisher;
    private final int mostStreams;
    private final int mostSensors;
    private final int mostNesting;

    StreamRegistry(StreamCatalog catalog, Publisher publisher, Config config) {
        this.catalog = catalog;
        this.publisher = publisher;
        mostStreams = Limit.STREAMS.in(config);
        mostSensors = Limit.SENSORS.in(config);
        mostNesting = Limit.NESTING.in(config);
    }

    /** The definition now in force, and whether its name is new. */
    public record Defined(StreamDefinition definition, boolean created) {}

    /** Repeating a definition changes nothing, so the stream keeps what it has learned. */
    public synchronized Defined define(String name, Map<String, ?> keys) {
        StreamDefinition.Builder wanted = parseWithinLimits(name, keys).toBuilder();
        // Even a lone process asks: an earlier change may have reached Kafka although its request failed.
        catalog.catchUp();
        Optional<StreamDefinition> current = catalog.find(name);
        if (current.isPresent()) {
            wanted.setIncarnation(current.get().getIncarnation())
                    .setRevision(current.get().getRevision())
                    .setLearnsInIterate(current.get().getLearnsInIterate());
            if (wanted.build().equals(current.get())) {
                return new Defined(current.get(), false);
            }
        } else {
            int existing = catalog.all().size();
            if (existing >= mostStreams) {
                throw new InvalidInputException("There are " + existing + " streams, and the limit is " + mostStreams
                        + " (" + Limit.STREAMS.variable() + "). Delete one first.");
            }
            wanted.setIncarnation(UUID.randomUUID().toString());
        }
        StreamDefinition definition = wanted.setRevision(UUID.randomUUID().toString())
                .setLearnsInIterate(true)
                .build();
        publisher.send(Topic.STREAMS, name, definition.toByteArray());
        catalog.catchUp();
        return new Defined(definition, current.isEmpty());
    }

    public synchronized void delete(String name) {
        catalog.catchUp();
        StreamDefinition definition = catalog.find(name).orElseThrow(() -> HttpProblem.noSuchStream(name));
        // In this order a failure between the two leaves a stream that can be deleted again, not unreachable results.
        publisher.publish(Event.newBuilder()
                .setStream(definition)
                .setDeletion(Deletion.getDefaultInstance())
                .build());
        publisher.send(Topic.STREAMS, name, null);
        catalog.catchUp();
    }

    private StreamDefinition parseWithinLimits(String name, Map<String, ?> keys) {
        keys.forEach((key, value) -> require(
                1 + depth(value), mostNesting, "levels of nesting under " + Excerpt.setting(key), Limit.NESTING));
        StreamDefinition definition = DefinitionParser.parse(name, keys);
        require(definition.getLive().getSensorsCount(), mostSensors, "sensors", Limit.SENSORS);
        if (definition.getSerializedSize() > MOST_STORED_BYTES) {
            throw new InvalidInputException("The definition takes " + definition.getSerializedSize()
                    + " bytes to store, and the limit is " + MOST_STORED_BYTES + ".");
        }
        return definition;
    }

    private static void require(int count, int most, String what, Limit limit) {
        if (count > most) {
            throw new InvalidInputException("The definition has " + count + " " + what + ", and the limit is " + most
                    + " (" + limit.variable() + ").");
        }
    }

    private static int depth(Object value) {
        if (value instanceof Map<?, ?> map) {
            return depth(map.values());
        }
        return value instanceof Collection<?> items
                ? 1 + items.stream().mapToInt(StreamRegistry::depth).max().orElse(0)
                : 0;
    }
}
