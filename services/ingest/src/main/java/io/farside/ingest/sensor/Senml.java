package io.farside.ingest.sensor;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Resolves a SenML pack in JSON (RFC 8428, section 4): a base field holds until a later record replaces it. */
public final class Senml {
    private static final int VERSION = 10;
    private static final int LONGEST_NAME = 200;

    /** Times below this are relative to now. */
    private static final double FIRST_ABSOLUTE_TIME = 1 << 28;

    private Senml() {}

    public static boolean recognises(JsonNode message) {
        JsonNode first = message.path(0);
        // Other lists have a "v" too, beside an id or a time that SenML would ignore.
        return Stream.of("bn", "bt", "bu", "bv", "bs", "bver", "n").anyMatch(first::has)
                || (first.has("v")
                        && first.propertyStream()
                                .map(Map.Entry::getKey)
                                .noneMatch(name -> name.equalsIgnoreCase("id") || Timing.isUsualKey(name)));
    }

    static List<Payloads.Entry> read(JsonNode pack, SensorStream stream) {
        List<Payloads.Entry> entries = new ArrayList<>();
        String baseName = "";
        String baseUnit = "";
        BigDecimal baseTime = BigDecimal.ZERO;
        double baseValue = 0;
        for (JsonNode item : pack) {
            requireUnderstood(item);
            baseName = item.path("bn").asText(baseName);
            baseUnit = item.path("bu").asText(baseUnit);
            baseTime = item.has("bt") ? seconds(item, "bt") : baseTime;
            baseValue = item.has("bv") ? Payloads.value(item.get("bv")) : baseValue;
            if (Stream.of("n", "v", "vs", "vb", "vd", "s").anyMatch(item::has)) {
                BigDecimal time = item.has("t") ? baseTime.add(seconds(item, "t"), MathContext.DECIMAL128) : baseTime;
                double value = baseValue + Payloads.value(item.path("v"));
                List<String> name = List.of(baseName + item.path("n").asText(""));
                String badFlag = JsonValues.takeBadFlag(JsonValues.members(item), "", stream);
                entries.add(new Payloads.Entry(
                        "", name, stamp(time), value, item.path("u").asText(baseUnit), badFlag));
            }
        }
        return entries;
    }

    private static Stamp stamp(BigDecimal time) {
        return time.doubleValue() < FIRST_ABSOLUTE_TIME
                ? new Stamp.Relative(time.doubleValue())
                : new Stamp.Counted(time, EpochUnit.S, unit -> "SenML counts in seconds");
    }

    private static BigDecimal seconds(JsonNode item, String field) {
        JsonNode time = item.get(field);
        if (!time.isNumber() || !Double.isFinite(time.doubleValue())) {
            throw new InvalidInputException(
                    "SenML's '" + field + "' must be a number, not " + Excerpt.setting(time.toString()));
        }
        return time.doubleValue() == 0 ? BigDecimal.ZERO : time.decimalValue();
    }

    private static void requireUnderstood(JsonNode item) {
        if (!item.isObject() || item.path("bn").asText().length() > LONGEST_NAME) {
            throw new InvalidInputException(
                    Excerpt.setting(item.toString()) + " is not a SenML record with a usable name");
        }
        if (item.path("bver").asInt(VERSION) > VERSION) {
            throw new InvalidInputException("SenML is read up to version " + VERSION + ", not "
                    + item.get("bver").asInt());
        }
        item.fieldNames().forEachRemaining(field -> {
            if (field.endsWith("_")) {
                throw new InvalidInputException(
                        "the SenML field " + Excerpt.setting(field) + " must be understood, and is not known");
            }
        });
    }
}
