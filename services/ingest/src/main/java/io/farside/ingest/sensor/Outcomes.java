package io.farside.ingest.sensor;

import io.farside.events.v1.Outcome;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The names that users see for what became of a reading. */
public final class Outcomes {
    static final List<Outcome> ALL = Arrays.stream(Outcome.values())
            .filter(outcome -> outcome != Outcome.UNRECOGNIZED)
            .toList();

    private Outcomes() {}

    public static String label(Outcome outcome) {
        return outcome.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Those that have happened, by label. */
    public static Map<String, Long> counts(Map<Integer, Long> byNumber) {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (Outcome outcome : ALL) {
            Long count = byNumber.get(outcome.getNumber());
            if (count != null) {
                counts.put(label(outcome), count);
            }
        }
        return counts;
    }
}
