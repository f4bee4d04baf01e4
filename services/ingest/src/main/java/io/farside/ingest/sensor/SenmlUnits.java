package io.farside.ingest.sensor;

import io.farside.events.v1.Outcome;
import io.farside.events.v1.Sensor;
import io.farside.solver.internal.options.Excerpt;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps each sensor to one unit, since SenML lets a device send several quantities under one name. */
final class SenmlUnits {
    /** What devices report beside their measurement: humidity, battery, place and signal. */
    private static final Set<String> INCIDENTAL = Set.of("%RH", "%EL", "EL", "lat", "lon", "dBW", "dBm");

    private static final Set<String> TEMPERATURES = Set.of("Cel", "K");

    /** Of the sensors whose definition gives none, the first that they reported in. */
    private final Map<String, String> firstUnits = new ConcurrentHashMap<>();

    /** Of several units in one message, the stream's {@code valueUnit} comes first, and then a temperature. */
    void learn(List<Payloads.Entry> entries, Function<Payloads.Entry, List<String>> takers, SensorStream stream) {
        String stated = stream.definition().getValueUnit().replace("°C", "Cel");
        entries.stream()
                .filter(entry -> !entry.unit().isEmpty())
                .filter(entry -> entry.unit().equals(stated) || !INCIDENTAL.contains(entry.unit()))
                .sorted(Comparator.comparing(
                                (Payloads.Entry entry) -> !entry.unit().equals(stated))
                        .thenComparing(entry -> !TEMPERATURES.contains(entry.unit())))
                .forEach(entry -> {
                    List<String> ids = takers.apply(entry);
                    if (choose(ids, entry.unit(), stream).isEmpty()) {
                        ids.stream()
                                .filter(id -> unitOf(id, stream).isEmpty())
                                .filter(id -> !contradicts(
                                        entry.unit(), stated, stream.sensors().get(id)))
                                .findFirst()
                                .ifPresent(id -> firstUnits.putIfAbsent(id, entry.unit()));
                    }
                });
    }

    /** Only a sensor with a scale or an offset can turn another unit into the stream's temperature. */
    private static boolean contradicts(String unit, String stated, @Nullable Sensor sensor) {
        return TEMPERATURES.contains(stated)
                && !unit.equals(stated)
                && sensor != null
                && sensor.getScale() == 1
                && sensor.getOffset() == 0;
    }

    /** An id that the stream lacks is passed on, to be counted as that. */
    Optional<String> choose(List<String> ids, String unit, SensorStream stream) {
        return ids.stream()
                .filter(id -> unit.isEmpty() || !stream.has(id) || unit.equals(unitOf(id, stream)))
                .findFirst();
    }

    /** Where the definition has chosen, a record in another unit is simply another sensor's. */
    void reject(String id, Payloads.Entry entry, String place, Delivery delivery) {
        String own = unitOf(id, delivery.stream());
        String cause = "a record is in " + Excerpt.setting(entry.unit()) + ", which sensor " + Excerpt.setting(id)
                + (own.isEmpty() ? " takes only if told to" : " is not: it is in " + Excerpt.setting(own));
        if (own.isEmpty() || firstUnits.containsKey(id)) {
            delivery.reject(Outcome.WRONG_UNIT, id, place, cause + ". Give the sensor its 'unit'");
        } else {
            delivery.reject(Outcome.UNKNOWN_SENSOR, "", place, cause);
        }
    }

    private String unitOf(String id, SensorStream stream) {
        String given =
                stream.sensors().getOrDefault(id, Sensor.getDefaultInstance()).getUnit();
        return given.isEmpty() ? firstUnits.getOrDefault(id, "") : given;
    }
}
