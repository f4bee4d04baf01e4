package io.farside.ingest.definition;

import io.farside.events.v1.Screening;
import io.farside.ingest.sensor.Durations;
import io.farside.solver.internal.options.Dimension;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads and writes the keys that say which readings are believed. A stream and each of its sensors can have them. */
final class ScreeningDefinitions {
    private static final List<String> KEYS = List.of("hold", "valid", "errorCodes", "steady");
    private static final int MOST_CODES = 32;

    private ScreeningDefinitions() {}

    static List<String> keysWith(String... others) {
        return Stream.concat(Stream.of(others), KEYS.stream()).toList();
    }

    static Optional<Screening> ofStream(Map<String, ?> keys) {
        Map<String, Object> own = new HashMap<>(keys);
        own.keySet().retainAll(KEYS);
        return parse(new Section("the stream", own, KEYS));
    }

    /** Empty if none of the keys is given, so that a definition from before them is unchanged. */
    static Optional<Screening> parse(Section keys) {
        Screening.Builder screening = Screening.newBuilder();
        if (keys.has("hold")) {
            screening.setHoldNanos(Durations.nanos(keys.name("hold"), keys.text("hold")));
        }
        if (keys.has("valid")) {
            Screening.Values range = numbers(keys, "valid");
            if (range.getValuesCount() != 2 || range.getValues(0) >= range.getValues(1)) {
                throw keys.refuse("valid", "must be the least and the greatest possible value, such as [-20, 400]");
            }
            screening.setValid(range);
        }
        if (keys.has("errorCodes")) {
            screening.setErrorCodes(numbers(keys, "errorCodes"));
            if (screening.getErrorCodes().getValuesCount() > MOST_CODES) {
                throw keys.refuse("errorCodes", "can list up to " + MOST_CODES + " values");
            }
        }
        if (keys.has("steady")) {
            screening.setSteady(keys.isOn("steady"));
        }
        return Optional.of(screening.build()).filter(given -> !given.equals(Screening.getDefaultInstance()));
    }

    static Map<String, Object> describe(Screening screening) {
        Map<String, Object> keys = new LinkedHashMap<>();
        if (screening.hasHoldNanos()) {
            keys.put("hold", Durations.seconds(screening.getHoldNanos()));
        }
        if (screening.hasValid()) {
            keys.put("valid", screening.getValid().getValuesList());
        }
        if (screening.hasErrorCodes()) {
            keys.put("errorCodes", screening.getErrorCodes().getValuesList());
        }
        if (screening.hasSteady()) {
            keys.put("steady", screening.getSteady());
        }
        return keys;
    }

    private static Screening.Values numbers(Section keys, String key) {
        Screening.Values.Builder numbers = Screening.Values.newBuilder();
        if (!keys.text(key).isEmpty()) {
            Arrays.stream(keys.text(key).split(",", -1))
                    .forEach(item -> numbers.addValues(Dimension.NUMBER.parse(keys.name(key), item)));
        }
        return numbers.build();
    }
}
