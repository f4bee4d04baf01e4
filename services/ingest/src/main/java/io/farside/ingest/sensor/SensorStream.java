package io.farside.ingest.sensor;

import static java.util.Objects.requireNonNull;

import io.farside.events.Schema;
import io.farside.events.v1.Reading;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorSetup;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.options.Option;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One revision of a stream with sensors, indexed for finding the sensor that a reading is from. Immutable. */
public final class SensorStream {
    /** Each of the windows between is kept until its partner has closed. */
    private static final int MOST_WINDOWS_APART = 1000;

    private final StreamDefinition definition;
    private final Needs needs;
    private final Optional<Long> lag;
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
        needs = Problems.needs(definition.getProblem(), definition.getOptionsMap());
        layout = needs instanceof Needs.Fields ? new SensorLayout(all) : null;
        lag = needs.lag().map(this::lag);
    }

    private long lag(Option option) {
        long nanos = Durations.nanos("'" + option.key() + "'", definition.getOptionsOrThrow(option.key()));
        long window = setup().getWindowNanos();
        if (nanos < window || nanos % window != 0 || nanos / window > MOST_WINDOWS_APART) {
            throw new InvalidInputException("A " + definition.getProblem() + " stream pairs windows that are its '"
                    + option.key() + "' apart, so '" + option.key() + "' (" + Durations.seconds(nanos)
                    + ") must be a whole number of windows (" + Durations.seconds(window) + "), from 1 to "
                    + MOST_WINDOWS_APART + ".");
        }
        return nanos;
    }

    /** Where a frame is two windows, the nanoseconds between them. */
    public Optional<Long> lag() {
        return lag;
    }

    public Needs needs() {
        return needs;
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
