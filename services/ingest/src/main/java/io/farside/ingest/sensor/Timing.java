package io.farside.ingest.sensor;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * How a stream's JSON messages give their time.
 *
 * @param key the member that holds it, or empty for the usual ones
 * @param unit of a count, if one is stated
 */
public record Timing(String key, Optional<EpochUnit> unit, Optional<ZoneId> zone, Function<EpochUnit, String> remedy) {
    private static final List<String> USUAL_KEYS = List.of("time", "timestamp", "ts");
    private static final String LAST_SEEN = "last_seen";
    private static final int LONGEST_COUNT = 50;

    static boolean isUsualKey(String name) {
        return USUAL_KEYS.contains(name.toLowerCase(Locale.ROOT));
    }

    Timing inUnitOf(JsonNode object) {
        return object.has("timeUnit")
                ? new Timing(
                        key,
                        Optional.of(EpochUnit.named(
                                "timeUnit", object.get("timeUnit").asText())),
                        zone,
                        remedy)
                : this;
    }

    /** Whether a member is the stated one, of the message or of a value in it. */
    boolean isAt(String path) {
        return !key.isEmpty() && (path.equals(key) || path.endsWith("." + key));
    }

    Stamp whenAbsent() {
        return key.isEmpty()
                ? Stamp.ON_ARRIVAL
                : new Stamp.Unreadable("the message has no time under " + Excerpt.setting(key));
    }

    /** The key under which the object has its time, or empty. */
    String keyIn(JsonNode object) {
        if (!key.isEmpty()) {
            return member(object, key).isValueNode() ? key : "";
        }
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            if (isUsualKey(member.getKey()) && member.getValue().isValueNode()) {
                return member.getKey();
            }
        }
        // Zigbee2MQTT's, and Kepware's.
        return object.hasNonNull(LAST_SEEN)
                ? LAST_SEEN
                : object.has("t") && object.has("v") && object.has("q") ? "t" : "";
    }

    Stamp stamp(JsonNode object, String name, boolean nested) {
        String text = member(object, name).asText().strip();
        if (text.length() < LONGEST_COUNT && Double.isFinite(Values.parse(text).orElse(Double.NaN))) {
            try {
                BigDecimal count = new BigDecimal(text);
                // The gateways that send these forms count in milliseconds, and those that copy them may not.
                boolean ofGateway = nested || object.has("values") || name.equals(LAST_SEEN) || name.equals("t");
                EpochUnit usual = ofGateway ? EpochUnit.bySize(count) : EpochUnit.S;
                return new Stamp.Counted(count, name.equals(LAST_SEEN) ? usual : unit.orElse(usual), remedy);
            } catch (NumberFormatException e) {
                return new Stamp.Unreadable("the time " + Excerpt.setting(text) + " is out of range");
            }
        }
        try {
            DateTimeFormatter format =
                    zone.map(DateTimeFormatter.ISO_DATE_TIME::withZone).orElse(DateTimeFormatter.ISO_DATE_TIME);
            // C's strftime writes an offset without its colon.
            String iso = text.replaceFirst(" ", "T").replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2");
            return new Stamp.At(format.parse(iso, Instant::from));
        } catch (DateTimeException e) {
            return new Stamp.Unreadable("the time " + Excerpt.setting(text)
                    + " is neither a number nor ISO 8601 with an offset. For local times, give the stream a timeZone,"
                    + " and for a device without a clock, clock: arrival");
        }
    }

    private static JsonNode member(JsonNode object, String name) {
        return object.has(name)
                ? object.get(name)
                : object.at("/" + name.replace("~", "~0").replace("/", "~1").replace('.', '/'));
    }
}
