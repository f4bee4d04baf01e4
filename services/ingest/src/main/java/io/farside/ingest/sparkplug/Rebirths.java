package io.farside.ingest.sparkplug;

import io.farside.events.v1.SparkplugPayload;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.SparkplugTopic;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** The nodes that are to be asked to send their births again, which hold every alias and every present value. */
public final class Rebirths {
    /** A large node takes seconds to answer, and sends data until then. */
    private static final long PAUSE = Duration.ofSeconds(10).toNanos();

    private static final int BOOLEAN = 11;

    private final Set<SparkplugTopic> wanted = new HashSet<>();
    private final Map<SparkplugTopic, Long> asked = new HashMap<>();
    private Set<String> revisions = Set.of();

    /** The commands to publish now, by topic. A new definition asks its nodes, or a steady value would never come. */
    public Map<String, byte[]> due(List<SensorStream> subscribed, long now) {
        subscribed.stream()
                .filter(stream -> !revisions.contains(stream.definition().getRevision()))
                .flatMap(stream -> stream.topics().filters().stream())
                .flatMap(filter -> SparkplugTopic.parse(filter).stream())
                .filter(topic -> !(topic.group() + topic.node()).matches(".*[+#].*"))
                .forEach(this::want);
        revisions = subscribed.stream()
                .map(stream -> stream.definition().getRevision())
                .collect(Collectors.toSet());
        asked.values().removeIf(time -> now - time >= PAUSE);
        Map<String, byte[]> commands = new HashMap<>();
        for (SparkplugTopic node : List.copyOf(wanted)) {
            if (asked.putIfAbsent(node, now) == null) {
                wanted.remove(node);
                commands.put(node.withType("NCMD"), command(TimeUnit.NANOSECONDS.toMillis(now)));
            }
        }
        return commands;
    }

    void want(SparkplugTopic topic) {
        wanted.add(topic.ofNode());
    }

    void born(SparkplugTopic topic) {
        wanted.remove(topic.ofNode());
    }

    private static byte[] command(long millis) {
        return SparkplugPayload.newBuilder()
                .setTimestamp(millis)
                .addMetrics(SparkplugPayload.Metric.newBuilder()
                        .setName("Node Control/Rebirth")
                        .setTimestamp(millis)
                        .setDatatype(BOOLEAN)
                        .setBooleanValue(true))
                .build()
                .toByteArray();
    }
}
