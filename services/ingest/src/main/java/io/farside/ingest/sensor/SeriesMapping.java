package io.farside.ingest.sensor;

import io.farside.events.v1.Sensor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Says which sensor a field of line protocol is from. */
public final class SeriesMapping {
    private static final String SENSOR_TAG = "sensor";

    /** Sensors often differ only by a tag, so one of their tags is part of the key. */
    private record Key(String measurement, String field, String tag, String tagValue) {}

    private record Claim(Map<String, String> tags, String sensor) {}

    private final Map<Key, List<Claim>> claims = new HashMap<>();

    SeriesMapping(List<Sensor> sensors) {
        for (Sensor sensor : sensors) {
            LineProtocol.series(sensor.getSeries()).ifPresent(series -> {
                String tag = series.tags().keySet().stream()
                        .min(Comparator.naturalOrder())
                        .orElse("");
                Key key = new Key(
                        series.measurement(),
                        series.fields().keySet().iterator().next(),
                        tag,
                        series.tags().getOrDefault(tag, ""));
                claims.computeIfAbsent(key, unused -> new ArrayList<>()).add(new Claim(series.tags(), sensor.getId()));
            });
        }
    }

    /** The id, which the stream may not have. Of several series that match, the one with the most tags wins. */
    public String sensor(LineProtocol.Point point, String field) {
        if (!claims.isEmpty()) {
            Optional<Claim> claim = Stream.concat(point.tags().entrySet().stream(), Stream.of(Map.entry("", "")))
                    .map(tag -> new Key(point.measurement(), field, tag.getKey(), tag.getValue()))
                    .flatMap(key -> claims.getOrDefault(key, List.of()).stream())
                    .filter(candidate ->
                            point.tags().entrySet().containsAll(candidate.tags().entrySet()))
                    .max(Comparator.comparingInt(candidate -> candidate.tags().size()));
            if (claim.isPresent()) {
                return claim.get().sensor();
            }
        }
        String tagged = point.tags().get(SENSOR_TAG);
        if (tagged == null) {
            return field;
        }
        // Not just any lone field: a line with only the battery's level is no temperature.
        return field.equals("value") ? tagged : tagged + "." + field;
    }
}
