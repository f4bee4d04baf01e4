package io.farside.ingest.sensor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** An MQTT topic filter in which one level can be {@code {sensor}}, to name the sensor that a message is from. */
public record TopicTemplate(List<String> levels) {
    private static final String SENSOR = "{sensor}";
    private static final int LONGEST = 1000;

    public static Optional<TopicTemplate> parse(String text) {
        List<String> levels = List.of(text.split("/", -1));
        boolean valid = isPlain(text.replaceAll("[+#]", "x"))
                && levels.stream().allMatch(level -> level.matches("[+#]|[^+#{}]*") || level.equals(SENSOR))
                && !levels.subList(0, levels.size() - 1).contains("#")
                && Collections.frequency(levels, SENSOR) <= 1;
        return valid ? Optional.of(new TopicTemplate(ofAnyType(levels))) : Optional.empty();
    }

    /** A Sparkplug topic stands for every type of message from its source. */
    private static List<String> ofAnyType(List<String> levels) {
        List<String> general = new ArrayList<>(levels);
        if (levels.get(0).equals(SparkplugTopic.NAMESPACE) && levels.size() > 3) {
            general.set(2, "+");
        }
        return List.copyOf(general);
    }

    /** A broker's own topics and commands start with $. It closes the connection on a control or non-character. */
    public static boolean isPlain(String topic) {
        return topic.length() <= LONGEST
                && topic.matches("(?!\\$)[^+#\\p{Cc}\\p{Cs}\\p{IsNoncharacter_Code_Point}]+")
                && topic.chars().filter(character -> character == '/').count() < 100;
    }

    String filter() {
        String filter = String.join("/", levels).replace(SENSOR, "+");
        return SparkplugTopic.parse(filter)
                .filter(topic -> !topic.node().equals("#"))
                .map(SparkplugTopic::filter)
                .orElse(filter);
    }

    /** Whether it names no sensor, and takes in some topic of this Sparkplug node or device. */
    boolean mayHold(SparkplugTopic source) {
        List<String> given = List.of(source.source().split("/", -1));
        return !levels.contains(SENSOR)
                && IntStream.range(0, Math.min(levels.size(), given.size()))
                        .allMatch(level -> levels.get(level).matches("[+#]")
                                || levels.get(level).equals(given.get(level)))
                && (levels.size() >= given.size() || levels.contains("#"));
    }

    /** If the topic matches, the sensor that it names, which is empty for a template that names none. */
    Optional<String> match(String topic) {
        String[] given = topic.split("/", -1);
        String sensor = "";
        for (int index = 0; index < levels.size(); index++) {
            String level = levels.get(index);
            if (level.equals("#")) {
                return Optional.of(sensor);
            }
            if (index >= given.length) {
                return Optional.empty();
            }
            if (level.equals(SENSOR)) {
                sensor = given[index];
            } else if (!level.equals("+") && !level.equals(given[index])) {
                return Optional.empty();
            }
        }
        return given.length == levels.size() ? Optional.of(sensor) : Optional.empty();
    }
}
