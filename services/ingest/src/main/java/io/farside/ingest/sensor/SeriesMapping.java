package io.farside.ingest.sensor;

import io.farside.events.v1.Sensor;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says which sensor a field of line protocol is from. */
public final class SeriesMapping {
    private static final String SENSOR_TAG = "sensor";

    /** Sensors often differ only by a tag, so one of their tags is part of the key. */
    private record Key(String measurement, String field, String tag, String tagValue) {}

    private record Claim(Map<String, String> tags, String sensor) {
        boolean covers(LineProtocol.Point point) {
            return point.tags().entrySet().containsAll(tags.entrySet());
        }
    }

    private final Map<Key, List<Claim>> claims = new HashMap<>();
    private final Map<String, Sensor> sensors = new HashMap<>();

    /** The series that have tags, by their measurement. */
    private final Map<String, List<Claim>> tagged = new HashMap<>();

    SeriesMapping(List<Sensor> all) {
        for (Sensor sensor : all) {
            sensors.put(sensor.getId(), sensor);
            LineProtocol.series(sensor.getSeries()).ifPresent(series -> {
                String tag = series.tags().keySet().stream()
                        .min(Comparator.naturalOrder())
                        .orElse("");
                Key key = new Key(
                        series.measurement(),
                        series.fields().keySet().iterator().next(),
                        tag,
                        series.tags().getOrDefault(tag, ""));
                Claim claim = new Claim(series.tags(), sensor.getId());
                claims.computeIfAbsent(key, unused -> new ArrayList<>()).add(claim);
                if (!tag.isEmpty()) {
                    tagged.computeIfAbsent(series.measurement(), unused -> new ArrayList<>())
                            .add(claim);
                }
            });
        }
    }

    /** The id, or null for a field of no sensor. Of several series that match, the one with the most tags wins. */
    public @Nullable String sensor(LineProtocol.Point point, String field) {
        if (!claims.isEmpty()) {
            Optional<Claim> claim = Stream.concat(point.tags().entrySet().stream(), Stream.of(Map.entry("", "")))
                    .map(tag -> new Key(point.measurement(), field, tag.getKey(), tag.getValue()))
                    .flatMap(key -> claims.getOrDefault(key, List.of()).stream())
                    .filter(candidate -> candidate.covers(point))
                    .max(Comparator.comparingInt(candidate -> candidate.tags().size()));
            if (claim.isPresent()) {
                return claim.get().sensor();
            }
        }
        Sensor named = sensors.get(name(point, field));
        return named != null && (named.getSeries().isEmpty() || point.isReplayed()) ? named.getId() : null;
    }

    /** The sensor that a line without values is about, if its tags fit only one. */
    public Optional<String> onlySensorOf(LineProtocol.Point point) {
        List<Claim> fitting = tagged.getOrDefault(point.measurement(), List.of()).stream()
                .filter(claim -> claim.covers(point))
                .toList();
        return fitting.size() == 1 ? Optional.of(fitting.get(0).sensor()) : Optional.ofNullable(sensor(point, "value"));
    }

    /** Why no sensor takes a field. */
    public String refusal(LineProtocol.Point point, String field) {
        String name = name(point, field);
        Sensor named = sensors.get(name);
        return named == null
                ? "the stream has no sensor " + Excerpt.setting(name)
                : "sensor " + Excerpt.setting(name) + " takes only its series " + Excerpt.setting(named.getSeries());
    }

    private static String name(LineProtocol.Point point, String field) {
        String id = point.tags().get(SENSOR_TAG);
        if (id == null) {
            return field;
        }
        // Not just any lone field: a line with only the battery's level is no temperature.
        return field.equals("value") ? id : id + "." + field;
    }
}
