package io.farside.ingest.sensor;

import static java.util.Objects.requireNonNull;

import io.farside.events.Schema;
import io.farside.events.v1.Reading;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorSetup;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.engine.Sideways;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One revision of a stream with sensors, indexed for finding the sensor that a reading is from. Immutable. */
public final class SensorStream {
    private final StreamDefinition definition;
    private final Map<String, Sensor> sensors = new HashMap<>();
    private final SeriesMapping series;
    private final TopicMapping topics;

    /** Sensors at depths are not samples of a field. */
    private final @Nullable SensorLayout layout;

    public SensorStream(StreamDefinition definition) {
        this.definition = definition;
        List<Sensor> all = definition.getLive().getSensorsList();
        all.forEach(sensor -> sensors.put(sensor.getId(), sensor));
        series = new SeriesMapping(all);
        topics = new TopicMapping(definition.getLive());
        layout = Sideways.appliesTo(definition.getProblem()) ? null : new SensorLayout(all);
    }

    public StreamDefinition definition() {
        return definition;
    }

    public String name() {
        return definition.getName();
    }

    public SensorSetup setup() {
        return definition.getLive();
    }

    public SeriesMapping series() {
        return series;
    }

    public TopicMapping topics() {
        return topics;
    }

    public SensorLayout layout() {
        return requireNonNull(layout);
    }

    public boolean has(String sensor) {
        return sensors.containsKey(sensor);
    }

    /** The reading after its sensor's scale and offset. */
    public Reading calibrate(Reading raw) {
        Sensor sensor = requireNonNull(sensors.get(raw.getSensor()));
        return raw.toBuilder()
                .setValue(raw.getValue() * sensor.getScale() + sensor.getOffset())
                .build();
    }

    /** The zone of times that state none. */
    public Optional<ZoneId> zone() {
        return Optional.ofNullable(definition.getReadOptionsMap().get("timeZone"))
                .map(zone -> ZoneId.of(zone.strip()));
    }

    public ReadingBatch.Builder batch(long received) {
        return ReadingBatch.newBuilder()
                .setSchemaVersion(Schema.VERSION)
                .setIncarnation(definition.getIncarnation())
                .setRevision(definition.getRevision())
                .setReceived(received);
    }
}
