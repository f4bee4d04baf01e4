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
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** Finds the values in a message: a plain number, JSON objects, or a SenML pack. It tells which by content. */
public final class Payloads {
    private static final int MOST_BYTES = 1 << 20;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /**
     * One value of a message.
     *
     * @param sensor the sensor that the payload names, or empty
     * @param names the keys that find it in the payload, with the plainest last; one empty name for a plain number
     * @param unit SenML's, or empty
     * @param badFlag its quality if that is bad, or empty
     */
    public record Entry(String sensor, List<String> names, Stamp stamp, double value, String unit, String badFlag) {
        public String key() {
            return names.get(names.size() - 1);
        }
    }

    private Payloads() {}

    /** Throws {@link InvalidInputException} if the message is none of these. */
    static List<Entry> read(byte[] payload, Timing timing, SensorStream stream) {
        if (payload.length > MOST_BYTES) {
            throw new InvalidInputException("the message has more than " + MOST_BYTES + " bytes");
        }
        OptionalDouble plain = Values.parse(new String(payload, UTF_8));
        return plain.isPresent()
                ? List.of(new Entry("", List.of(""), Stamp.ON_ARRIVAL, plain.getAsDouble(), "", ""))
                : read(json(payload), timing, stream);
    }

    public static List<Entry> read(JsonNode message, Timing timing, SensorStream stream) {
        List<Entry> entries = new ArrayList<>();
        if (Senml.recognises(message)) {
            entries.addAll(Senml.read(message, stream));
        } else {
            for (JsonNode object : message.isArray() ? message : List.of(message)) {
                entries.addAll(JsonValues.read(object, timing, stream));
            }
        }
        if (entries.isEmpty()) {
            throw new InvalidInputException("no value in " + Excerpt.setting(message.toString()));
        }
        // A message that is of no use at all counts once.
        if (entries.get(0).stamp() instanceof Stamp.Unreadable first
                && entries.stream().allMatch(entry -> entry.stamp() instanceof Stamp.Unreadable)
                && !stream.topics().keys().anyByArrival()) {
            throw new InvalidInputException(first.cause());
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
}
