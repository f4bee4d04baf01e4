package io.farside.ingest.definition;

import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.service.Limit;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.Map;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;

/** How many streams there can be, and how large one's definition. */
@Singleton
public final class StreamLimits {
    /** A definition is one Kafka record, which brokers cap at about 1 MiB. */
    private static final int MOST_STORED_BYTES = 1_000_000;

    private final int streams;
    private final int sensors;
    private final int nesting;

    StreamLimits(Config config) {
        streams = Limit.STREAMS.in(config);
        sensors = Limit.SENSORS.in(config);
        nesting = Limit.NESTING.in(config);
    }

    void requireShallow(Map<String, ?> keys) {
        keys.forEach((key, value) ->
                require(1 + depth(value), nesting, "levels of nesting under " + Excerpt.setting(key), Limit.NESTING));
    }

    void requireSmall(StreamDefinition definition) {
        require(definition.getLive().getSensorsCount(), sensors, "sensors", Limit.SENSORS);
        if (definition.getSerializedSize() > MOST_STORED_BYTES) {
            throw new InvalidInputException("The definition takes " + definition.getSerializedSize()
                    + " bytes to store, and the limit is " + MOST_STORED_BYTES + ".");
        }
    }

    void requireRoomBeside(int existing) {
        if (existing >= streams) {
            throw new InvalidInputException("There are " + existing + " streams, and the limit is " + streams + " ("
                    + Limit.STREAMS.variable() + "). Delete one first.");
        }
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
                ? 1 + items.stream().mapToInt(StreamLimits::depth).max().orElse(0)
                : 0;
    }

    /** Reads a definition, whose length a chunked request does not declare. */
    public static byte[] readDefinition(InputStream body) throws IOException {
        int definitionBytes = Limit.DEFINITION_BYTES.in(ConfigProvider.getConfig());
        byte[] content = body.readNBytes(definitionBytes + 1);
        if (content.length > definitionBytes) {
            throw new HttpProblem(
                    Response.Status.REQUEST_ENTITY_TOO_LARGE,
                    "A definition can have at most " + definitionBytes + " bytes (" + Limit.DEFINITION_BYTES.variable()
                            + ").");
        }
        return content;
    }
}
