package io.farside.ingest.sensor;

import io.farside.events.v1.MqttMapping;
import io.farside.events.v1.Outcome;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorSetup;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Says which MQTT messages a stream wants, and which sensors each may be from. */
public final class TopicMapping {
    private final MqttMapping mapping;
    private final Optional<TopicTemplate> template;
    private final KeyMapping keys;
    private final Set<String> filters = new TreeSet<>();

    /** A Sparkplug topic is here as its source. */
    private final Map<String, List<Sensor>> byOwnTopic = new HashMap<>();

    /** The others. */
    private final Map<String, Sensor> byId = new HashMap<>();

    TopicMapping(SensorSetup setup) {
        mapping = setup.getMqtt();
        template = TopicTemplate.parse(mapping.getTopic());
        keys = new KeyMapping(setup);
        for (Sensor sensor : setup.getSensorsList()) {
            if (sensor.getTopic().isEmpty()) {
                byId.put(sensor.getId(), sensor);
            } else {
                byOwnTopic
                        .computeIfAbsent(source(sensor.getTopic()), topic -> new ArrayList<>())
                        .add(sensor);
            }
        }
        Optional<TopicTemplate> shared = template.map(TopicTemplate::filter).flatMap(TopicTemplate::parse);
        shared.ifPresent(found -> filters.add(found.filter()));
        // A broker may send a message once for each filter that it matches.
        byOwnTopic.keySet().stream()
                .filter(topic -> shared.flatMap(found -> found.match(topic)).isEmpty())
                .forEach(topic -> filters.add(
                        SparkplugTopic.parse(topic).map(SparkplugTopic::filter).orElse(topic)));
    }

    public Set<String> filters() {
        return Collections.unmodifiableSet(filters);
    }

    public KeyMapping keys() {
        return keys;
    }

    public boolean wants(String topic) {
        return byOwnTopic.containsKey(source(topic))
                || template.flatMap(shared -> shared.match(topic)).isPresent();
    }

    public void read(String topic, byte[] payload, boolean retained, Delivery delivery) {
        Timing timing = new Timing(
                mapping.getTimeKey(),
                Optional.of(mapping.getTimeUnit())
                        .filter(unit -> !unit.isEmpty())
                        .map(unit -> EpochUnit.named("timeUnit", unit)),
                delivery.stream().zone(),
                unit -> "Put timeUnit: " + unit.symbol() + " under the stream's mqtt");
        try {
            deliver(topic, Payloads.read(payload, timing, delivery.stream()), retained, delivery);
        } catch (InvalidInputException e) {
            reject(topic, String.valueOf(e.getMessage()), delivery);
        }
    }

    /** Returns the sensors that were given a value. */
    public Set<String> deliver(String topic, List<Payloads.Entry> entries, boolean retained, Delivery delivery) {
        String named = named(topic);
        List<Sensor> owners = owners(topic);
        return keys.deliver(
                entries,
                entry -> owners.isEmpty() ? takers(entry, named, delivery.stream()) : takers(entry, owners),
                place(topic),
                retained,
                delivery);
    }

    /** Counts something that could not be read. */
    public void reject(String topic, String cause, Delivery delivery) {
        List<Sensor> owners = owners(topic);
        delivery.reject(
                Outcome.UNREADABLE, owners.size() == 1 ? owners.get(0).getId() : named(topic), place(topic), cause);
    }

    /** The sensors that the definition alone places on a Sparkplug node or device. */
    public Stream<String> sensorsOn(SparkplugTopic source) {
        Stream<String> own = byOwnTopic.entrySet().stream()
                .filter(owned -> SparkplugTopic.parse(owned.getKey())
                        .filter(source::covers)
                        .isPresent())
                .flatMap(owned -> owned.getValue().stream().map(Sensor::getId));
        boolean coversAll =
                SparkplugTopic.parse(mapping.getTopic()).filter(source::covers).isPresent();
        return Stream.concat(
                own,
                coversAll
                        ? byId.keySet().stream()
                        : Stream.of(named(source.source())).filter(byId::containsKey));
    }

    /** Those that wildcards let be on it. */
    public Stream<String> sensorsPerhapsOn(SparkplugTopic source) {
        return template.filter(shared -> shared.mayHold(source)).stream().flatMap(shared -> byId.keySet().stream());
    }

    private static String source(String topic) {
        return SparkplugTopic.parse(topic).map(SparkplugTopic::source).orElse(topic);
    }

    private static String place(String topic) {
        return "MQTT topic " + Excerpt.setting(topic);
    }

    private String named(String topic) {
        return template.flatMap(shared -> shared.match(topic)).orElse("");
    }

    private List<Sensor> owners(String topic) {
        return byOwnTopic.getOrDefault(source(topic), List.of());
    }

    private List<String> takers(Payloads.Entry entry, List<Sensor> owners) {
        boolean alone = owners.size() == 1;
        return owners.stream()
                .filter(owner ->
                        alone || entry.sensor().isEmpty() || entry.sensor().equals(owner.getId()))
                // A value without a name could be any of those that differ by their keys.
                .filter(owner ->
                        alone || !entry.key().isEmpty() || owner.getKey().isEmpty())
                .filter(owner -> keys.isValueOf(owner, entry))
                .map(Sensor::getId)
                .toList();
    }

    private List<String> takers(Payloads.Entry entry, String namedByTopic, SensorStream stream) {
        String named = namedByTopic.isEmpty() ? entry.sensor() : namedByTopic;
        if (named.isEmpty()) {
            return keys.sensorsOf(entry);
        }
        Sensor sensor = stream.sensors()
                .getOrDefault(named, Sensor.newBuilder().setId(named).build());
        return sensor.getTopic().isEmpty() && keys.isValueOf(sensor, entry) ? List.of(named) : List.of();
    }
}
