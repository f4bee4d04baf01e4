package io.farside.ingest.sensor;

import static java.util.Objects.requireNonNull;

import io.farside.events.Schema;
import io.farside.events.v1.Reading;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.Screening;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorSetup;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.Quantity;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One revision of a stream with sensors, indexed for finding the sensor that a reading is from. Immutable.
 *
 * @param lag where a frame is two windows, the nanoseconds between them
 * @param layout empty for sensors at depths, which are not samples of a field
 */
public record SensorStream(
        StreamDefinition definition,
        Needs needs,
        Map<String, Sensor> sensors,
        SeriesMapping series,
        TopicMapping topics,
        Optional<SensorLayout> layout,
        Optional<Long> lag) {
    /** Each of the windows between is kept until its partner has closed. */
    private static final int MOST_WINDOWS_APART = 1000;

    public static SensorStream of(StreamDefinition definition) {
        List<Sensor> all = definition.getLive().getSensorsList();
        Needs needs = Problems.needs(definition.getProblem(), definition.getOptionsMap());
        return new SensorStream(
                definition,
                needs,
                all.stream()
                        .collect(Collectors.toMap(Sensor::getId, sensor -> completed(sensor, definition.getLive()))),
                new SeriesMapping(all),
                new TopicMapping(definition.getLive()),
                needs instanceof Needs.Fields ? Optional.of(new SensorLayout(all)) : Optional.empty(),
                needs.lag().map(option -> lag(definition, option)));
    }

    /** With the stream's screening wherever it has none of its own. */
    private static Sensor completed(Sensor sensor, SensorSetup setup) {
        Screening.Builder screening = setup.getScreening().toBuilder();
        sensor.getScreening().getAllFields().forEach(screening::setField);
        return sensor.toBuilder().setScreening(screening).build();
    }

    private static long lag(StreamDefinition definition, Option option) {
        long nanos = Durations.nanos(
                "'" + option.key() + "'",
                Quantity.of(definition.getOptionsOrThrow(option.key())).value());
        long window = definition.getLive().getWindowNanos();
        if (nanos < window || nanos % window != 0 || nanos / window > MOST_WINDOWS_APART) {
            throw new InvalidInputException("A " + definition.getProblem() + " stream pairs windows that are its '"
                    + option.key() + "' apart, so '" + option.key() + "' (" + Durations.seconds(nanos)
                    + ") must be a whole number of windows (" + Durations.seconds(window) + "), from 1 to "
                    + MOST_WINDOWS_APART + ".");
        }
        return nanos;
    }

    public String name() {
        return definition.getName();
    }

    public SensorSetup setup() {
        return definition.getLive();
    }

    public boolean has(String sensor) {
        return sensors.containsKey(sensor);
    }

    public Screening screening(String sensor) {
        return requireNonNull(sensors.get(sensor)).getScreening();
    }

    /** For how many nanoseconds a sensor's reading stands. Zero unless it reports on change. */
    public long hold(String sensor) {
        return screening(sensor).getHoldNanos();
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
