package io.farside.ingest.definition;

import io.farside.formats.definition.Definitions;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Excerpt;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** A stream that takes a log names its sensors and depths in {@code sensor}. So its {@code sensors} only adds to them. */
final class DepthSensors {
    private DepthSensors() {}

    /** The definition's keys, with an entry and a position in {@code sensors} for each sensor. */
    static Map<String, Object> completed(Map<String, ?> keys, Needs.Log log) {
        Map<String, Map<Object, Object>> entries = new LinkedHashMap<>();
        for (int sensor = 0; sensor < log.sensors().size(); sensor++) {
            String id = log.sensors().get(sensor);
            entries.put(id, new HashMap<>(Map.of("id", id, "position", Double.toString(log.depths()[sensor]))));
        }
        Set<Object> described = new HashSet<>();
        Object listed = keys.get("sensors");
        for (Object item : listed instanceof List<?> list
                ? list
                : Stream.ofNullable(listed).toList()) {
            if (!(item instanceof Map<?, ?> given)
                    || !entries.containsKey(given.get("id"))
                    || !described.add(given.get("id"))) {
                throw new InvalidInputException(
                        "Each entry of 'sensors' must have a different one of the ids in 'sensor': "
                                + Excerpt.settings(log.sensors()) + ".");
            }
            String id = String.valueOf(given.get("id"));
            Map<Object, Object> entry = Objects.requireNonNull(entries.get(id));
            entry.putAll(given);
            String position = String.valueOf(
                    Definitions.options(Map.of("position", Objects.requireNonNull(entry.get("position"))))
                            .get("position"));
            if (Dimension.LENGTH.parse("The position of " + Excerpt.setting(id), position)
                    != log.depths()[log.sensors().indexOf(id)]) {
                throw new InvalidInputException(
                        "The position of " + Excerpt.setting(id) + " is not its depth in 'sensor'. Leave it out.");
            }
        }
        Map<String, Object> completed = new HashMap<>(keys);
        completed.put("sensors", List.copyOf(entries.values()));
        return completed;
    }
}
