package io.farside.ingest.sensor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;

/** Finds the values in a message: a plain number, JSON objects, or a SenML pack. It tells which by content. */
public final class Payloads {
    private static final int MOST_BYTES = 1 << 20;
    private static final int DEEPEST = 8;
    private static final int LONGEST_NAME = 200;
    private static final List<String> TIME_KEYS = List.of("time", "timestamp", "ts");
    private static final Set<String> NOT_VALUES = Set.of("stream", "sensor", "timeUnit", "version");
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /**
     * One value of a message.
     *
     * @param sensor the sensor that the payload names, or empty
     * @param key the value's name in the payload, with dots between levels; empty for a plain number
     */
    public record Entry(String sensor, String key, Stamp stamp, double value) {}

    /**
     * How a stream's messages give their time.
     *
     * @param key the member that holds it, or empty for the usual ones
     */
    public record Timing(String key, EpochUnit unit, Optional<ZoneId> zone, Function<EpochUnit, String> remedy) {}

    private Payloads() {}

    /** Throws {@link InvalidInputException} if the message is none of these. */
    static List<Entry> read(byte[] payload, Timing timing) {
        if (payload.length > MOST_BYTES) {
            throw new InvalidInputException("the message has more than " + MOST_BYTES + " bytes");
        }
        OptionalDouble plain = Values.parse(new String(payload, UTF_8));
        return plain.isPresent()
                ? List.of(new Entry("", "", Stamp.ON_ARRIVAL, plain.getAsDouble()))
                : read(json(payload), timing);
    }

    public static List<Entry> read(JsonNode message, Timing timing) {
        List<Entry> entries = new ArrayList<>();
        if (Senml.recognises(message)) {
            entries.addAll(Senml.read(message));
        } else {
            for (JsonNode object : message.isArray() ? message : List.of(message)) {
                addObject(object, timing, entries);
            }
        }
        if (entries.isEmpty()) {
            throw new InvalidInputException("no value in " + Excerpt.setting(message.toString()));
        }
        return entries;
    }

    public static JsonNode json(byte[] payload) {
        try {
            return JSON.readTree(payload);
        } catch (IOException | NumberFormatException e) {
            throw new InvalidInputException(
                    Excerpt.setting(new String(payload, UTF_8)) + " is neither a number nor JSON", e);
        }
    }

    /** NaN for null, a boolean, or text that is not a number. */
    static double value(JsonNode node) {
        return node.isNumber()
                ? node.doubleValue()
                : Values.parse(node.asText()).orElse(Double.NaN);
    }

    private static void addObject(JsonNode object, Timing timing, List<Entry> entries) {
        if (!object.isObject()) {
            throw new InvalidInputException("expected a JSON object, not " + Excerpt.setting(object.toString()));
        }
        Map<String, JsonNode> members = new LinkedHashMap<>();
        flatten("", object, DEEPEST, members);
        Optional<String> timeKey = members.keySet().stream()
                .filter(key -> timing.key().isEmpty()
                        ? TIME_KEYS.contains(key.toLowerCase(Locale.ROOT))
                        : key.equals(timing.key()))
                .findFirst();
        if (timeKey.isEmpty() && !timing.key().isEmpty()) {
            throw new InvalidInputException("the message has no time under " + Excerpt.setting(timing.key()));
        }
        EpochUnit unit = object.has("timeUnit")
                ? EpochUnit.named("timeUnit", object.get("timeUnit").asText())
                : timing.unit();
        Stamp stamp = timeKey.map(members::remove)
                .map(time -> stamp(time, unit, timing))
                .orElse(Stamp.ON_ARRIVAL);
        members.keySet().removeAll(NOT_VALUES);
        members.forEach(
                (key, node) -> entries.add(new Entry(object.path("sensor").asText(""), key, stamp, value(node))));
    }

    private static void flatten(String prefix, JsonNode node, int depth, Map<String, JsonNode> members) {
        if (depth == 0 || prefix.length() > LONGEST_NAME) {
            throw new InvalidInputException("the JSON is nested too deeply at " + Excerpt.setting(prefix));
        }
        Map<String, JsonNode> children = new LinkedHashMap<>();
        node.properties().forEach(member -> children.put(member.getKey(), member.getValue()));
        for (int index = 0; node.isArray() && index < node.size(); index++) {
            children.put(Integer.toString(index), node.get(index));
        }
        children.forEach((name, child) -> {
            if (child.isContainerNode()) {
                flatten(prefix + name + ".", child, depth - 1, members);
            } else {
                members.put(prefix + name, child);
            }
        });
    }

    private static Stamp stamp(JsonNode time, EpochUnit unit, Timing timing) {
        String text = time.asText().strip();
        if (text.length() < 50 && Double.isFinite(Values.parse(text).orElse(Double.NaN))) {
            try {
                return new Stamp.Counted(new BigDecimal(text), unit, timing.remedy());
            } catch (NumberFormatException e) {
                throw new InvalidInputException("the time " + Excerpt.setting(text) + " is out of range", e);
            }
        }
        try {
            DateTimeFormatter format = timing.zone()
                    .map(DateTimeFormatter.ISO_DATE_TIME::withZone)
                    .orElse(DateTimeFormatter.ISO_DATE_TIME);
            return new Stamp.At(format.parse(text.replaceFirst(" ", "T"), Instant::from));
        } catch (DateTimeException e) {
            throw new InvalidInputException(
                    "the time " + Excerpt.setting(text)
                            + " is neither a number nor ISO 8601 with an offset. For local times, give the stream a timeZone",
                    e);
        }
    }
}
