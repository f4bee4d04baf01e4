package io.farside.ingest.definition;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.events.v1.MqttMapping;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorSetup;
import io.farside.formats.definition.Definitions;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.Durations;
import io.farside.ingest.sensor.EpochUnit;
import io.farside.ingest.sensor.LineProtocol;
import io.farside.ingest.sensor.SensorLayout;
import io.farside.ingest.sensor.SparkplugTopic;
import io.farside.ingest.sensor.TopicTemplate;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Excerpt;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the keys of a definition that describe its sensors. */
public final class SensorDefinitions {
    static final List<String> KEYS =
            ScreeningDefinitions.keysWith("sensors", "window", "grace", "mqtt", "clock", "goodQuality");

    private static final List<String> TRUST_KEYS = List.of("clock", "goodQuality");
    private static final int MOST_SENSORS = 4096;
    private static final int LONGEST_ID_BYTES = 100;
    private static final long SHORTEST_WINDOW = 1000;

    private SensorDefinitions() {}

    static SensorSetup parse(Map<String, ?> keys, Needs needs) {
        Object listed = needs instanceof Needs.Log log ? atDepths(keys.get("sensors"), log) : keys.get("sensors");
        if (!(listed instanceof List<?> entries) || entries.isEmpty() || entries.size() > MOST_SENSORS) {
            throw new InvalidInputException("A stream with a window, a grace or mqtt needs 'sensors': a list of up to "
                    + MOST_SENSORS + " entries such as {id: t1, position: [0mm, 25mm]}.");
        }
        Map<String, Object> timing = new HashMap<>(keys);
        timing.keySet().retainAll(List.of("window", "grace"));
        Map<String, String> times = Definitions.options(timing);
        if (!times.containsKey("window")) {
            throw new InvalidInputException(
                    "A stream with sensors needs 'window': the time that one frame covers, such as 1s.");
        }
        long window = Durations.nanos("'window'", times.get("window"));
        if (window < SHORTEST_WINDOW) {
            throw new InvalidInputException("'window' must be at least 1us.");
        }
        SensorSetup.Builder setup = SensorSetup.newBuilder()
                .setWindowNanos(window)
                .setGraceNanos(times.containsKey("grace") ? Durations.nanos("'grace'", times.get("grace")) : window);
        ScreeningDefinitions.ofStream(keys).ifPresent(setup::setScreening);
        Map<String, Object> trust = new HashMap<>(keys);
        trust.keySet().retainAll(TRUST_KEYS);
        Section stream = new Section("the stream", trust, TRUST_KEYS);
        setup.setClock(clock(stream)).addAllGoodQuality(goodQuality(stream));
        for (Object entry : entries) {
            setup.addSensors(sensor(setup.getSensorsCount() + 1, entry, needs));
        }
        checkTogether(setup.getSensorsList(), needs.required());
        Object mqtt = keys.get("mqtt");
        if (mqtt != null) {
            setup.setMqtt(mqtt(mqtt, setup.getSensorsList()));
        }
        return setup.build();
    }

    /** A stream that takes a log names its sensors and depths in {@code sensor}, so {@code sensors} only adds to them. */
    private static List<?> atDepths(@Nullable Object listed, Needs.Log log) {
        Map<String, Map<Object, Object>> entries = new LinkedHashMap<>();
        for (int sensor = 0; sensor < log.sensors().size(); sensor++) {
            String id = log.sensors().get(sensor);
            entries.put(id, new HashMap<>(Map.of("id", id, "position", Double.toString(log.depths()[sensor]))));
        }
        Set<Object> described = new HashSet<>();
        List<?> items = listed instanceof List<?> list
                ? list
                : Stream.ofNullable(listed).toList();
        for (Object item : items) {
            if (!(item instanceof Map<?, ?> given)
                    || !entries.containsKey(given.get("id"))
                    || !described.add(given.get("id"))) {
                throw new InvalidInputException(
                        "Each entry of 'sensors' must have a different one of the ids in 'sensor': "
                                + Excerpt.settings(log.sensors()) + ".");
            }
            String id = String.valueOf(given.get("id"));
            Map<Object, Object> entry = Objects.requireNonNull(entries.get(id));
            entry.putAll(given);
            String position = String.valueOf(
                    Definitions.options(Map.of("position", Objects.requireNonNull(entry.get("position"))))
                            .get("position"));
            if (Dimension.LENGTH.parse("The position of " + Excerpt.setting(id), position)
                    != log.depths()[log.sensors().indexOf(id)]) {
                throw new InvalidInputException(
                        "The position of " + Excerpt.setting(id) + " is not its depth in 'sensor'. Leave it out.");
            }
        }
        return List.copyOf(entries.values());
    }

    /** The keys that give the same setup again. */
    public static Map<String, Object> describe(SensorSetup setup) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("window", Durations.seconds(setup.getWindowNanos()));
        keys.put("grace", Durations.seconds(setup.getGraceNanos()));
        keys.putAll(ScreeningDefinitions.describe(setup.getScreening()));
        if (!setup.getClock().isEmpty()) {
            keys.put("clock", setup.getClock());
        }
        if (setup.getGoodQualityCount() > 0) {
            keys.put("goodQuality", setup.getGoodQualityList());
        }
        if (setup.hasMqtt()) {
            keys.put("mqtt", describe(setup.getMqtt()));
        }
        keys.put(
                "sensors",
                setup.getSensorsList().stream().map(SensorDefinitions::describe).toList());
        return keys;
    }

    private static Map<String, Object> describe(Sensor sensor) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("id", sensor.getId());
        keys.put("position", sensor.getPositionList());
        keys.put("scale", sensor.getScale());
        keys.put("offset", sensor.getOffset());
        keys.put("input", sensor.getInput());
        keys.put("key", sensor.getKey());
        keys.put("series", sensor.getSeries());
        keys.put("topic", sensor.getTopic());
        keys.put("unit", sensor.getUnit());
        keys.put("clock", sensor.getClock());
        keys.putAll(ScreeningDefinitions.describe(sensor.getScreening()));
        keys.values().removeIf(""::equals);
        return keys;
    }

    private static Map<String, String> describe(MqttMapping mqtt) {
        Map<String, String> keys = new TreeMap<>(Map.of("topic", mqtt.getTopic(), "key", mqtt.getKey()));
        keys.putAll(Map.of("timeKey", mqtt.getTimeKey(), "timeUnit", mqtt.getTimeUnit()));
        keys.values().removeIf(String::isEmpty);
        return keys;
    }

    private static Sensor sensor(int number, Object entry, Needs needs) {
        Section keys = new Section(
                "sensor " + number,
                entry,
                ScreeningDefinitions.keysWith(
                        "id", "position", "input", "scale", "offset", "series", "topic", "key", "unit", "clock"));
        String id = keys.text("id");
        if (!id.matches("[^\\p{Cc}\\\\]+") || id.getBytes(UTF_8).length > LONGEST_ID_BYTES) {
            throw keys.refuse("id", "must be 1 to " + LONGEST_ID_BYTES + " bytes of text, without a backslash");
        }
        Sensor.Builder sensor = Sensor.newBuilder()
                .setId(id)
                .setInput(input(keys, needs))
                .setScale(keys.number("scale", 1))
                .setOffset(keys.number("offset", 0))
                .setSeries(keys.text("series"))
                .setTopic(keys.text("topic"))
                .setKey(keys.text("key"))
                .setUnit(keys.text("unit"))
                .setClock(clock(keys));
        ScreeningDefinitions.parse(keys).ifPresent(sensor::setScreening);
        for (String coordinate : keys.text("position").split(",", -1)) {
            sensor.addPosition(Dimension.LENGTH.parse(keys.name("position"), coordinate));
        }
        if (sensor.getPositionCount() > 3) {
            throw keys.refuse("position", "has more than x, y and z");
        }
        if (sensor.getScale() == 0) {
            throw keys.refuse("scale", "must not be zero");
        }
        if (!sensor.getTopic().isEmpty() && !TopicTemplate.isPlain(sensor.getTopic())) {
            throw keys.refuse("topic", "must be one MQTT topic, without + or #, that does not start with $");
        }
        checkSparkplug(keys);
        if (!sensor.getSeries().isEmpty()
                && LineProtocol.series(sensor.getSeries()).isEmpty()) {
            throw keys.refuse("series", "must be MEASUREMENT[,TAG=VALUE...] FIELD, such as \"oven,channel=3 celsius\"");
        }
        return sensor.build();
    }

    private static String clock(Section keys) {
        String clock = keys.text("clock");
        if (!List.of("", "device", Delivery.ARRIVAL_CLOCK).contains(clock)) {
            throw keys.refuse("clock", "must be device or arrival, not " + Excerpt.setting(clock));
        }
        return clock;
    }

    private static List<String> goodQuality(Section keys) {
        return Stream.of(keys.text("goodQuality").split(",", -1))
                .map(flag -> flag.strip().toLowerCase(Locale.ROOT))
                .filter(flag -> !flag.isEmpty())
                .toList();
    }

    /** With a level left out, the topic would match nothing, in silence. */
    private static void checkSparkplug(Section keys) {
        String topic = keys.text("topic");
        String below =
                "/(#|[^/]+/(#|(\\+|[ND]DATA|[ND]BIRTH)/#|(\\+|NDATA|NBIRTH)/[^/]+(/#)?|(\\+|DDATA|DBIRTH)/[^/]+/[^/]+))";
        if (topic.startsWith(SparkplugTopic.NAMESPACE + "/") && !topic.matches(SparkplugTopic.NAMESPACE + below)) {
            throw keys.refuse("topic", "must be spBv1.0/GROUP/NDATA/NODE or spBv1.0/GROUP/DDATA/NODE/DEVICE");
        }
    }

    private static String input(Section keys, Needs needs) {
        String input = keys.text("input");
        List<String> inputs = needs.required();
        if (needs.lag().isPresent()) {
            if (!input.isEmpty()) {
                throw keys.refuse("input", "must be left out: in a wave stream, every sensor feeds both snapshots");
            }
            return input;
        }
        if (!input.isEmpty() && !inputs.contains(input)) {
            throw keys.refuse("input", "must be " + String.join(" or ", inputs) + ", not " + Excerpt.setting(input));
        }
        return input.isEmpty() ? inputs.get(0) : input;
    }

    private static void checkTogether(List<Sensor> sensors, List<String> inputs) {
        Set<List<String>> claimed = new HashSet<>();
        for (Sensor sensor : sensors) {
            if (sensor.getPositionCount() != sensors.get(0).getPositionCount()) {
                throw new InvalidInputException("The positions of sensors "
                        + Excerpt.setting(sensors.get(0).getId()) + " and " + Excerpt.setting(sensor.getId())
                        + " have different numbers of coordinates.");
            }
            for (List<String> claim : List.of(List.of("id", sensor.getId()), List.of("series", sensor.getSeries()))) {
                if (!claim.get(1).isEmpty() && !claimed.add(claim)) {
                    throw new InvalidInputException(
                            "Two sensors have the " + claim.get(0) + " " + Excerpt.setting(claim.get(1)) + ".");
                }
            }
        }
        for (String input : inputs) {
            if (sensors.stream().noneMatch(sensor -> SensorLayout.feeds(sensor, input))) {
                throw new InvalidInputException(
                        "No sensor feeds '" + input + "'. Give some of them \"input\": \"" + input + "\".");
            }
        }
    }

    private static MqttMapping mqtt(Object content, List<Sensor> sensors) {
        Section keys = new Section("mqtt", content, "topic", "key", "timeKey", "timeUnit");
        String topic = keys.text("topic");
        if (topic.isEmpty()
                && sensors.stream().allMatch(sensor -> sensor.getTopic().isEmpty())) {
            throw keys.refuse(
                    "topic", "is needed, such as \"plant/oven/{sensor}\", unless sensors have topics of their own");
        }
        if (!topic.isEmpty() && TopicTemplate.parse(topic).isEmpty()) {
            throw keys.refuse(
                    "topic",
                    "must be an MQTT filter that does not start with $, in which +, {sensor} and a last # each take a whole level");
        }
        checkSparkplug(keys);
        if (!keys.text("timeUnit").isEmpty()) {
            EpochUnit.named(keys.name("timeUnit"), keys.text("timeUnit"));
        }
        return MqttMapping.newBuilder()
                .setTopic(topic)
                .setKey(keys.text("key"))
                .setTimeKey(keys.text("timeKey"))
                .setTimeUnit(keys.text("timeUnit"))
                .build();
    }
}
