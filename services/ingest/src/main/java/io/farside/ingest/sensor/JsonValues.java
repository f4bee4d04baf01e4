package io.farside.ingest.sensor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the values in one JSON object. Each takes the time and the quality of the objects around it. */
final class JsonValues {
    private static final int DEEPEST = 8;
    private static final int LONGEST_NAME = 200;
    private static final Set<String> NOT_VALUES = Set.of("stream", "sensor", "timeUnit", "version");

    /**
     * The ways to name a place in the object, each empty or ending in a dot.
     *
     * @param path through every member and index
     * @param unindexed the same without the indices of timed values, so that one key takes them all
     * @param plain those from an id, innermost first, and then the unindexed one without ThingsBoard's "values"
     */
    private record Place(String path, String unindexed, List<String> plain, int depth) {
        Place into(String name, boolean inUnindexed, boolean inPlain) {
            if (depth + 1 == DEEPEST || path.length() + name.length() >= LONGEST_NAME) {
                throw new InvalidInputException("the JSON is nested too deeply at " + Excerpt.setting(path + name));
            }
            String step = name + ".";
            return new Place(
                    path + step,
                    inUnindexed ? unindexed + step : unindexed,
                    inPlain ? plain.stream().map(start -> start + step).toList() : plain,
                    depth + 1);
        }

        Place alsoFrom(String start) {
            return new Place(
                    path,
                    unindexed,
                    Stream.concat(Stream.of(start), plain.stream()).toList(),
                    depth);
        }

        /** The names of a member here, with the plainest last. */
        List<String> names(String member) {
            List<String> names = new ArrayList<>(List.of(path + member));
            if (!unindexed.equals(path)) {
                names.add(unindexed + member);
            }
            for (String start : plain) {
                names.add(start.equals(path) ? names.get(0) : start + member);
                if (member.equals("value") && !start.isEmpty()) {
                    names.add(start.substring(0, start.length() - 1));
                }
            }
            return names;
        }
    }

    private final SensorStream stream;
    private final Timing timing;
    private final String sensor;
    private final List<Payloads.Entry> entries = new ArrayList<>();

    private JsonValues(JsonNode object, Timing timing, SensorStream stream) {
        this.stream = stream;
        this.timing = timing.inUnitOf(object);
        this.sensor = object.path("sensor").asText("");
    }

    static List<Payloads.Entry> read(JsonNode object, Timing timing, SensorStream stream) {
        if (!object.isObject()) {
            throw new InvalidInputException("expected a JSON object, not " + Excerpt.setting(object.toString()));
        }
        JsonValues values = new JsonValues(object, timing, stream);
        values.addObject(object, new Place("", "", List.of(""), 0), true, timing.whenAbsent(), "");
        return values.entries;
    }

    /** The object's quality if that is bad, and otherwise empty. It takes the flags out of the members. */
    static String takeBadFlag(Map<String, JsonNode> members, String path, SensorStream stream) {
        String bad = "";
        for (String name : List.copyOf(members.keySet())) {
            JsonNode flag = members.getOrDefault(name, NullNode.getInstance());
            // A q with a fraction is more likely a flux.
            boolean named = name.equalsIgnoreCase("quality") || (name.equals("q") && !flag.isFloatingPointNumber());
            if (named && !stream.topics().keys().isTaken(path + name)) {
                Quality quality = Quality.of(flag.asText(""), stream.setup().getGoodQualityList());
                if (quality != Quality.NO_FLAG) {
                    members.remove(name);
                }
                bad = quality == Quality.BAD ? flag.asText() : bad;
            }
        }
        return bad;
    }

    static Map<String, JsonNode> members(JsonNode object) {
        Map<String, JsonNode> members = new LinkedHashMap<>();
        object.properties().forEach(member -> members.put(member.getKey(), member.getValue()));
        return members;
    }

    private void addObject(JsonNode object, Place outer, boolean mayBeTimed, Stamp outerStamp, String outerFlag) {
        Map<String, JsonNode> members = members(object);
        boolean top = outer.depth() == 0;
        Stamp stamp = outerStamp;
        String timeKey = mayBeTimed ? timing.keyIn(object) : "";
        if (!timeKey.isEmpty()) {
            stamp = timing.stamp(object, timeKey, !top);
            members.remove(timeKey);
        }
        if (top) {
            members.keySet().removeAll(NOT_VALUES);
        }
        Place place = outer;
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            JsonNode id = member.getValue();
            String selection = id.isTextual() || id.isIntegralNumber() ? member.getKey() + "=" + id.asText() : "";
            if (stream.topics().keys().selects(selection)) {
                place = place.alsoFrom(selection + ".");
                members.remove(member.getKey());
            }
        }
        String ownFlag = takeBadFlag(members, place.plain().get(0), stream);
        String flag = ownFlag.isEmpty() ? outerFlag : ownFlag;
        if (members.isEmpty() && !ownFlag.isEmpty()) {
            entries.add(
                    new Payloads.Entry(sensor, top ? List.of("") : place.names("value"), stamp, Double.NaN, "", flag));
        }
        for (Map.Entry<String, JsonNode> member : members.entrySet()) {
            add(member.getKey(), member.getValue(), place, stamp, flag);
        }
    }

    private void add(String name, JsonNode node, Place place, Stamp stamp, String flag) {
        if (node.isObject()) {
            // Another object's "time" may be an uptime or a duration.
            boolean isReading = node.has("value") || node.has("values");
            addObject(node, place.into(name, true, !name.equals("values")), isReading, stamp, flag);
        } else if (node.isArray()) {
            Place list = place.into(name, true, true);
            for (int index = 0; index < node.size(); index++) {
                JsonNode item = node.get(index);
                // ThingsBoard's gateway may leave out the time, and then "values" too.
                if (item.isObject()
                        && (node.size() == 1
                                || item.has("values")
                                || !timing.keyIn(item).isEmpty())) {
                    addObject(item, list.into(Integer.toString(index), false, false), true, stamp, flag);
                } else {
                    add(Integer.toString(index), item, list, stamp, flag);
                }
            }
        } else if (!timing.isAt(place.path() + name)) {
            entries.add(new Payloads.Entry(sensor, place.names(name), stamp, Payloads.value(node), "", flag));
        }
    }
}
