package io.farside.ingest.sensor;

import java.util.List;
import java.util.Optional;

/**
 * A topic of Sparkplug B: {@code spBv1.0/GROUP/TYPE/NODE[/DEVICE]}.
 *
 * @param device empty in a message about the node itself
 */
public record SparkplugTopic(String group, String type, String node, String device) {
    public static final String NAMESPACE = "spBv1.0";

    public static Optional<SparkplugTopic> parse(String topic) {
        if (!topic.startsWith(NAMESPACE + "/")) {
            return Optional.empty();
        }
        List<String> levels = List.of(topic.split("/", -1));
        return levels.size() < 4 || levels.size() > 5 || levels.contains("")
                ? Optional.empty()
                : Optional.of(new SparkplugTopic(
                        levels.get(1), levels.get(2), levels.get(3), levels.size() == 5 ? levels.get(4) : ""));
    }

    /** The filter for every type of message about this node or device. */
    public String source() {
        return withType("+");
    }

    public SparkplugTopic ofNode() {
        return new SparkplugTopic(group, "+", node, "");
    }

    /** Whether another's source is this one, or one of this node's devices. */
    public boolean covers(SparkplugTopic other) {
        return group.equals(other.group)
                && node.equals(other.node)
                && (device.isEmpty() || device.equals(other.device));
    }

    public String withType(String other) {
        return String.join("/", NAMESPACE, group, other, node) + (device.isEmpty() ? "" : "/" + device);
    }

    /** A device's data cannot be read without its node's births and deaths, nor a gap seen without all its messages. */
    String filter() {
        return ofNode().source() + "/#";
    }
}
