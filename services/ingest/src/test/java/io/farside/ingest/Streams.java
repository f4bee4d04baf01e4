package io.farside.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.events.v1.ReadingBatch;
import io.farside.formats.definition.Definitions;
import io.farside.ingest.definition.DefinitionParser;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.Durations;
import io.farside.ingest.sensor.Outcomes;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.Stamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Streams for tests, and the time at which their readings arrive. */
public final class Streams {
    static final Instant NOW = Instant.parse("2025-06-01T12:00:00Z");
    public static final long NOW_SECONDS = NOW.getEpochSecond();
    public static final String HEAT = "problem: backward-heat\ndiffusivity: 1\ntime: 1\nwindow: 1s\n";
    public static final String FOUR =
            "sensors: [{id: a, position: 0}, {id: b, position: 1}, {id: c, position: 2}, {id: d, position: 3}]\n";

    private Streams() {}

    public static SensorStream of(String yaml) {
        return SensorStream.of(DefinitionParser.parse("rod", Definitions.read(yaml.getBytes(UTF_8), "test")).toBuilder()
                .setIncarnation("first")
                .setRevision(yaml)
                .build());
    }

    public static Delivery delivery(String yaml) {
        return new Delivery(of(yaml), NOW_SECONDS * Stamp.NANOS_PER_SECOND);
    }

    /** Each as sensor=value@seconds from now, and then each kind of rejection as outcome:sensor. */
    public static List<String> contents(Delivery delivery) {
        List<String> contents = new ArrayList<>();
        for (ReadingBatch batch : delivery.batches()) {
            batch.getReadingsList()
                    .forEach(reading -> contents.add(reading.getSensor() + "=" + reading.getValue() + "@"
                            + Durations.seconds(reading.getTime() - NOW_SECONDS * Stamp.NANOS_PER_SECOND)));
            batch.getRejectionsList()
                    .forEach(rejection ->
                            contents.add(Outcomes.label(rejection.getOutcome()) + ":" + rejection.getSensor()));
        }
        return contents;
    }

    /** The sensors that have failed, each as sensor@seconds from now. */
    public static List<String> losses(Delivery delivery) {
        return delivery.batches().stream()
                .flatMap(batch -> batch.getFailuresList().stream())
                .map(loss -> loss.getSensor() + "@"
                        + Durations.seconds(loss.getTime() - NOW_SECONDS * Stamp.NANOS_PER_SECOND))
                .toList();
    }
}
