package io.farside.ingest.definition;

import io.farside.events.v1.ProbeDefinition;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Probe;
import io.farside.solver.internal.engine.ProblemType;
import io.farside.solver.internal.engine.Result;
import io.farside.solver.internal.options.Excerpt;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code probes} of a stream's definition, and writes them back. */
public final class ProbeDefinitions {
    public static final String KEY = "probes";

    /** Each probe is a few Prometheus series. */
    private static final int MOST_PROBES = 32;

    private static final String POINT = "point";
    private static final double RAISE_AT = 0.9;

    private ProbeDefinitions() {}

    static List<ProbeDefinition> parse(Object content, ProblemType problem) {
        if (!(content instanceof List<?> entries) || entries.size() > MOST_PROBES) {
            throw new InvalidInputException("'probes' must be a list of up to " + MOST_PROBES
                    + ", such as [{name: centre, at: [20mm, 35mm]}].");
        }
        Map<String, ProbeDefinition> probes = new LinkedHashMap<>();
        for (Object entry : entries) {
            String place = "probe " + (probes.size() + 1);
            Section keys = new Section(
                    place, entry, "name", "at", "statistic", "from", "to", "above", "below", "raiseAt", "clearAt");
            ProbeDefinition probe = probe(place, keys, problem);
            if (probes.put(probe.getName(), probe) != null) {
                throw keys.refuse("name", "repeats " + Excerpt.setting(probe.getName()));
            }
        }
        return List.copyOf(probes.values());
    }

    public static Map<String, Object> describe(ProbeDefinition probe) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("name", probe.getName());
        if (probe.getStatistic().equals(POINT)) {
            keys.put("at", probe.getFrom());
        } else if (!probe.getStatistic().isEmpty()) {
            keys.put("statistic", probe.getStatistic());
            if (!probe.getFrom().isEmpty()) {
                keys.put("from", probe.getFrom());
                keys.put("to", probe.getTo());
            }
        }
        if (probe.hasLimit()) {
            ProbeDefinition.Limit limit = probe.getLimit();
            keys.put(limit.getAbove() ? "above" : "below", limit.getValue());
            keys.put("raiseAt", limit.getRaiseAt());
            keys.put("clearAt", limit.getClearAt());
        }
        return keys;
    }

    private static ProbeDefinition probe(String place, Section keys, ProblemType problem) {
        String name = keys.text("name").strip();
        if (!name.matches("[^\\p{Cc}\\p{Cs}]{1,100}")) {
            throw keys.refuse("name", "must be 1 to 100 characters on one line");
        }
        ProbeDefinition.Builder probe = ProbeDefinition.newBuilder().setName(name);
        // A hidden surface is one place, so its probes name none.
        if (problem.result() == Result.Kind.FIELD) {
            locate(probe, place, keys);
        } else if (given(keys, "at", "statistic", "from", "to")) {
            throw new InvalidInputException(
                    place + " names a place, but a " + problem.info().name()
                            + " stream has no field to probe. Give only a name and a limit, to watch its surface.");
        }
        if (given(keys, "above", "below", "raiseAt", "clearAt")) {
            probe.setLimit(limit(keys));
        }
        return probe.build();
    }

    private static void locate(ProbeDefinition.Builder probe, String place, Section keys) {
        if (given(keys, "at")) {
            if (given(keys, "statistic", "from", "to")) {
                throw keys.refuse("at", "names a point, so leave out 'statistic', 'from' and 'to'");
            }
            probe.setStatistic(POINT).setFrom(keys.text("at"));
        } else if (keys.text("statistic").matches("mean|min|max")) {
            probe.setStatistic(keys.text("statistic"))
                    .setFrom(keys.text("from"))
                    .setTo(keys.text("to"));
        } else {
            throw keys.refuse("statistic", "must be mean, min or max, unless 'at' names a point");
        }
        try {
            Probe.parse(probe.getStatistic(), probe.getFrom(), probe.getTo());
        } catch (InvalidInputException e) {
            throw new InvalidInputException(place + ": " + e.getMessage(), e);
        }
    }

    private static ProbeDefinition.Limit limit(Section keys) {
        boolean above = given(keys, "above");
        if (above == given(keys, "below")) {
            throw keys.refuse("above", "or 'below' must give the limit, but not both");
        }
        double raise = keys.number("raiseAt", RAISE_AT);
        double clear = keys.number("clearAt", raise / 2);
        if (!(raise > 0 && raise < 1)) {
            throw keys.refuse("raiseAt", "must be a probability between 0 and 1, such as 0.9");
        }
        if (!(clear > 0 && clear < raise)) {
            throw keys.refuse("clearAt", "must be a probability between 0 and 'raiseAt', which is " + raise);
        }
        return ProbeDefinition.Limit.newBuilder()
                .setAbove(above)
                .setValue(keys.number(above ? "above" : "below", 0))
                .setRaiseAt(raise)
                .setClearAt(clear)
                .build();
    }

    private static boolean given(Section keys, String... anyOf) {
        return Arrays.stream(anyOf).anyMatch(key -> !keys.text(key).isEmpty());
    }
}
