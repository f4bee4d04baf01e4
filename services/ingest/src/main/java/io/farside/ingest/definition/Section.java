package io.farside.ingest.definition;

import static java.util.Objects.requireNonNull;

import io.farside.formats.definition.Definitions;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Excerpt;
import java.util.List;
import java.util.Map;

/** A nested part of a definition, whose errors say where in the definition they are. */
final class Section {
    private final String place;
    private final Map<?, ?> keys;

    Section(String place, Object content, String... known) {
        this(place, content, List.of(known));
    }

    Section(String place, Object content, List<String> known) {
        if (!(content instanceof Map<?, ?> map)) {
            throw new InvalidInputException(place + " must have keys, from: " + String.join(", ", known) + ".");
        }
        for (Object key : map.keySet()) {
            if (!known.contains(key.toString())) {
                throw new InvalidInputException(place + " has the unknown key " + Excerpt.setting(key.toString())
                        + ". Its keys are: " + String.join(", ", known) + ".");
            }
        }
        this.place = place;
        this.keys = map;
    }

    String name(String key) {
        return "'" + key + "' of " + place;
    }

    /** Empty if it is absent. A list's items are joined by commas. */
    String text(String key) {
        Object value = keys.get(key);
        return value == null
                ? ""
                : requireNonNull(Definitions.options(Map.of(name(key), value)).get(name(key)));
    }

    boolean has(String key) {
        return keys.get(key) != null;
    }

    double number(String key, double absent) {
        return keys.containsKey(key) ? Dimension.NUMBER.parse(name(key), text(key)) : absent;
    }

    boolean isOn(String key) {
        if (!text(key).matches("true|false|")) {
            throw refuse(key, "must be true or false, not " + Excerpt.setting(text(key)));
        }
        return text(key).equals("true");
    }

    InvalidInputException refuse(String key, String cause) {
        return new InvalidInputException(name(key) + " " + cause + ".");
    }
}
