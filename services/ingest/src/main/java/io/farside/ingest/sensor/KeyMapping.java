package io.farside.ingest.sensor;

import io.farside.events.v1.Outcome;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorSetup;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Says which sensor a value in a message is from, by its key and its unit, and delivers it. */
public final class KeyMapping {
    private final String sharedKey;
    private final boolean anyByArrival;

    /** The sensors without a topic of their own. */
    private final Map<String, List<String>> idsByKey = new HashMap<>();

    private final Set<String> taken = new HashSet<>();
    private final NavigableSet<String> selecting = new TreeSet<>();
    private final SenmlUnits units = new SenmlUnits();

    KeyMapping(SensorSetup setup) {
        sharedKey = setup.getMqtt().getKey();
        anyByArrival = setup.getClock().equals(Delivery.ARRIVAL_CLOCK)
                || setup.getSensorsList().stream().map(Sensor::getClock).anyMatch(Delivery.ARRIVAL_CLOCK::equals);
        taken.add(sharedKey);
        for (Sensor sensor : setup.getSensorsList()) {
            String id = sensor.getId();
            List<String> keys = !sensor.getKey().isEmpty()
                    ? List.of(sensor.getKey())
                    : sharedKey.isEmpty() ? List.of(id) : List.of(id, id + "." + sharedKey);
            taken.add(id);
            taken.addAll(keys);
            if (sensor.getTopic().isEmpty()) {
                // A key that is given comes before another sensor's id.
                keys.stream()
                        .map(key -> idsByKey.computeIfAbsent(key, unused -> new ArrayList<>()))
                        .forEach(ids -> ids.add(sensor.getKey().isEmpty() ? ids.size() : 0, id));
            }
        }
        taken.stream().filter(key -> key.contains("=")).forEach(selecting::add);
    }

    /** The sensors whose key a value has, in a message that names no sensor. */
    public List<String> sensorsOf(Payloads.Entry entry) {
        return entry.names().stream()
                .flatMap(name -> idsByKey.getOrDefault(name, List.of()).stream())
                .toList();
    }

    /**
     * Gives each value to the one of its takers that has its unit, or else counts it.
     *
     * @param retained whether it is the broker's copy of an old message, of use only if it says when it was measured
     * @return the sensors that were given one
     */
    public Set<String> deliver(
            List<Payloads.Entry> entries,
            Function<Payloads.Entry, List<String>> takers,
            String place,
            boolean retained,
            Delivery delivery) {
        units.learn(entries, takers, delivery.stream());
        Set<String> fed = new HashSet<>();
        for (Payloads.Entry entry : entries) {
            List<String> ids = takers.apply(entry);
            if (ids.isEmpty()) {
                String value = entry.key().isEmpty() ? "its plain number" : "the key " + Excerpt.setting(entry.key());
                delivery.reject(Outcome.UNKNOWN_SENSOR, "", place, "no sensor takes " + value);
                continue;
            }
            Optional<String> sensor = units.choose(ids, entry.unit(), delivery.stream());
            if (sensor.isEmpty()) {
                units.reject(ids.get(0), entry, place, delivery);
            } else if (retained && delivery.clocked(sensor.get(), entry.stamp()) instanceof Stamp.Relative) {
                String cause = "a retained message without a time could be of any age";
                delivery.reject(Outcome.RETAINED, sensor.get(), place, cause);
            } else {
                delivery.take(place, sensor.get(), entry);
                sensor.filter(delivery.stream()::has).ifPresent(fed::add);
            }
        }
        return fed;
    }

    /** In a message that is known to be from this sensor. */
    boolean isValueOf(Sensor sensor, Payloads.Entry entry) {
        String key = sensor.getKey().isEmpty() ? sharedKey : sensor.getKey();
        List<String> names = entry.names();
        return entry.key().isEmpty()
                || (key.isEmpty() ? names.contains("value") || names.contains(sensor.getId()) : names.contains(key));
    }

    boolean isTaken(String key) {
        return taken.contains(key);
    }

    /** Whether a key starts from this {@code MEMBER=ID}. */
    boolean selects(String selection) {
        String next = selecting.ceiling(selection + ".");
        return selecting.contains(selection) || (next != null && next.startsWith(selection + "."));
    }

    /** Whether some sensor can do without a message's time. */
    boolean anyByArrival() {
        return anyByArrival;
    }
}
