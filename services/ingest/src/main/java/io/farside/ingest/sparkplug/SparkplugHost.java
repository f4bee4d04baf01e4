package io.farside.ingest.sparkplug;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.v1.SparkplugPayload;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.SparkplugTopic;
import io.farside.ingest.sensor.Stamp;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Follows the edge nodes for one connection to the broker. Between two, a birth may have changed what an alias means. */
public final class SparkplugHost {
    /** A birth lists every metric of a node, so it is far larger than other messages. */
    private static final int MOST_BYTES = 8 << 20;

    private static final int MOST_METRICS = 100_000;

    /** Bounds what a filter with wildcards can gather. A node that is dropped is asked for its birth again. */
    private static final int MOST_NODES = 10_000;

    /**
     * One message, and the streams that might want it.
     *
     * @param deliveryTo gives a stream's delivery, advanced to the message's arrival
     */
    public record Message(
            SparkplugTopic topic,
            byte[] payload,
            boolean retained,
            long arrival,
            List<SensorStream> streams,
            Function<SensorStream, Delivery> deliveryTo) {
        String name() {
            return topic.withType(topic.type());
        }

        List<Delivery> takers() {
            String name = name();
            return streams.stream()
                    .filter(stream -> stream.topics().wants(name))
                    .map(deliveryTo)
                    .toList();
        }
    }

    private final Rebirths rebirths = new Rebirths();
    private final Map<SparkplugTopic, EdgeNode> nodes = Caffeine.newBuilder()
            .maximumSize(MOST_NODES)
            .<SparkplugTopic, EdgeNode>build()
            .asMap();

    /** Where each sensor was last heard from, by stream. A definition with wildcards does not say. */
    private final Map<String, Map<String, SparkplugTopic>> sources = new HashMap<>();

    public Rebirths rebirths() {
        return rebirths;
    }

    public void read(Message message) {
        SparkplugTopic topic = message.topic();
        switch (topic.type()) {
            case "NBIRTH", "DBIRTH", "NDATA", "DDATA" -> {
                try {
                    readValues(message, parse(message.payload()));
                } catch (InvalidProtocolBufferException e) {
                    if (topic.type().endsWith("BIRTH")) {
                        forget(topic);
                    }
                    String cause = "the message is no Sparkplug B payload of up to " + MOST_BYTES + " bytes and "
                            + MOST_METRICS + " metrics";
                    message.takers().forEach(taker -> taker.stream().topics().reject(message.name(), cause, taker));
                }
            }
            case "NDEATH", "DDEATH" -> {
                try {
                    readDeath(message, parse(message.payload()));
                } catch (InvalidProtocolBufferException e) {
                    // The topic alone says that it has gone.
                    readDeath(message, SparkplugPayload.getDefaultInstance());
                }
            }
            default -> {
                // A command, ours included, holds no readings.
            }
        }
    }

    private static SparkplugPayload parse(byte[] payload) throws InvalidProtocolBufferException {
        if (payload.length > MOST_BYTES) {
            throw new InvalidProtocolBufferException("too large");
        }
        SparkplugPayload parsed = SparkplugPayload.parseFrom(payload);
        if (count(parsed.getMetricsList()) > MOST_METRICS) {
            throw new InvalidProtocolBufferException("too many metrics");
        }
        return parsed;
    }

    private static int count(List<SparkplugPayload.Metric> metrics) {
        return metrics.stream()
                .mapToInt(metric -> 1 + count(metric.getTemplateValue().getMetricsList()))
                .sum();
    }

    private void readValues(Message message, SparkplugPayload payload) {
        SparkplugTopic topic = message.topic();
        EdgeNode node = node(topic);
        if (topic.type().equals("NBIRTH")) {
            rebirths.born(topic);
            if (node.begin(payload) && payload.getTimestamp() > 0) {
                // A device of the last session may not come back.
                lose(message, payload.getTimestamp() - 1);
            }
        }
        boolean birth = topic.type().endsWith("BIRTH");
        if (birth) {
            node.births.put(topic.device(), new Metrics());
        }
        Metrics.Content content =
                node.births.getOrDefault(topic.device(), new Metrics()).read(payload, birth);
        boolean gap = node.hear(payload, message.arrival());
        List<Delivery> takers = message.takers();
        boolean unborn = !node.births.containsKey(topic.device());
        if (gap || (!takers.isEmpty() && (unborn || (!birth && !content.faults().isEmpty())))) {
            rebirths.want(topic);
        }
        for (Delivery delivery : takers) {
            SensorStream stream = delivery.stream();
            content.faults().forEach(fault -> stream.topics().reject(message.name(), fault, delivery));
            stream.topics()
                    .deliver(message.name(), content.entries(), message.retained(), delivery)
                    .forEach(sensor -> sourcesOf(stream).put(sensor, topic));
        }
    }

    private void readDeath(Message message, SparkplugPayload payload) {
        EdgeNode node = node(message.topic());
        boolean ofDevice = !message.topic().device().isEmpty();
        if (!ofDevice && node.isOfAnotherSession(payload)) {
            return;
        }
        // A node writes its own death when it connects, so the time in it is of no use unless it is the later.
        long estimate = node.millisAt(message.arrival());
        boolean dated = payload.getTimestamp() > 0 && (ofDevice || (estimate > 0 && payload.getTimestamp() > estimate));
        lose(message, dated ? payload.getTimestamp() : estimate);
        if (ofDevice && node.hear(payload, message.arrival())) {
            rebirths.want(message.topic());
        }
        forget(message.topic());
    }

    /** At the time of arrival, if {@code millis} is zero. */
    private void lose(Message message, long millis) {
        SparkplugTopic gone = message.topic();
        Stamp stamp = millis == 0 ? Stamp.ON_ARRIVAL : Metrics.stamp(millis);
        for (SensorStream stream : message.streams()) {
            Stream<String> heard = sourcesOf(stream).entrySet().stream()
                    .filter(source -> gone.covers(source.getValue()) && stream.has(source.getKey()))
                    .map(Map.Entry::getKey);
            // A reading from before this connection may stand, and nothing says where it came from.
            Stream<String> unplaced = stream.topics()
                    .sensorsPerhapsOn(gone)
                    .filter(sensor ->
                            gone.type().endsWith("DEATH") && !sourcesOf(stream).containsKey(sensor));
            Stream.of(stream.topics().sensorsOn(gone), heard, unplaced)
                    .flatMap(sensors -> sensors)
                    .distinct()
                    .sorted()
                    .forEach(sensor -> {
                        Delivery delivery = message.deliveryTo().apply(stream);
                        delivery.lose(sensor, delivery.clocked(sensor, stamp));
                    });
        }
    }

    private void forget(SparkplugTopic topic) {
        if (topic.device().isEmpty()) {
            node(topic).end();
        } else {
            node(topic).births.remove(topic.device());
        }
    }

    private EdgeNode node(SparkplugTopic topic) {
        return nodes.computeIfAbsent(topic.ofNode(), unused -> new EdgeNode());
    }

    private Map<String, SparkplugTopic> sourcesOf(SensorStream stream) {
        return sources.computeIfAbsent(stream.name(), unused -> new HashMap<>());
    }
}
