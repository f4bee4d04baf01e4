package io.farside.ingest.sensor;

import io.farside.events.v1.MqttMapping;
import io.farside.events.v1.Outcome;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorSetup;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Says which MQTT messages a stream wants, and which sensor each value in them is from. */
public final class TopicMapping {
    private final MqttMapping mapping;
    private final Optional<TopicTemplate> template;
    private final Map<String, List<Sensor>> byOwnTopic = new HashMap<>();

    /** The others, by id and by the key that they give. */
    private final Map<String, Sensor> byId = new HashMap<>();

    private final Map<String, String> idByKey = new HashMap<>();

    TopicMapping(SensorSetup setup) {
        mapping = setup.getMqtt();
        template = TopicTemplate.parse(mapping.getTopic());
        for (Sensor sensor : setup.getSensorsList()) {
            if (!sensor.getTopic().isEmpty()) {
                byOwnTopic
                        .computeIfAbsent(sensor.getTopic(), topic -> new ArrayList<>())
                        .add(sensor);
            } else {
                byId.put(sensor.getId(), sensor);
                if (!sensor.getKey().isEmpty()) {
                    idByKey.put(sensor.getKey(), sensor.getId());
                }
            }
        }
    }

    public Set<String> filters() {
        Set<String> filters = new TreeSet<>(byOwnTopic.keySet());
        // A broker may send a message once for each filter that it matches.
        template.ifPresent(shared -> {
            filters.removeIf(topic -> shared.match(topic).isPresent());
            filters.add(shared.filter());
        });
        return filters;
    }

    public boolean wants(String topic) {
        return byOwnTopic.containsKey(topic)
                || template.flatMap(shared -> shared.match(topic)).isPresent();
    }

    /** A retained message is the broker's copy of an old one, so it is of use only if it says when it was measured. */
    public void read(String topic, byte[] payload, boolean retained, Delivery delivery) {
        String place = "MQTT topic " + Excerpt.setting(topic);
        String named = template.flatMap(shared -> shared.match(topic)).orElse("");
        List<Sensor> owners = byOwnTopic.getOrDefault(topic, List.of());
        Payloads.Timing timing = new Payloads.Timing(
                mapping.getTimeKey(),
                mapping.getTimeUnit().isEmpty() ? EpochUnit.S : EpochUnit.named("timeUnit", mapping.getTimeUnit()),
                delivery.stream().zone(),
                unit -> "Put timeUnit: " + unit.symbol() + " under the stream's mqtt");
        try {
            for (Payloads.Entry entry : Payloads.read(payload, timing)) {
                Optional<String> sensor = sensor(entry, named, owners);
                if (sensor.isEmpty()) {
                    String value =
                            entry.key().isEmpty() ? "its plain number" : "the key " + Excerpt.setting(entry.key());
                    delivery.reject(Outcome.UNKNOWN_SENSOR, "", place, "no sensor takes " + value);
                } else if (retained && entry.stamp() instanceof Stamp.Relative) {
                    String cause = "a retained message without a time could be of any age";
                    delivery.reject(Outcome.RETAINED, sensor.get(), place, cause);
                } else {
                    delivery.add(place, sensor.get(), entry.stamp(), entry.value());
                }
            }
        } catch (InvalidInputException e) {
            String sender = owners.size() == 1 ? owners.get(0).getId() : named;
            delivery.reject(Outcome.UNREADABLE, sender, place, String.valueOf(e.getMessage()));
        }
    }

    private Optional<String> sensor(Payloads.Entry entry, String namedByTopic, List<Sensor> owners) {
        if (!owners.isEmpty()) {
            return owners.stream()
                    .filter(owner -> entry.sensor().isEmpty()
                            || owners.size() == 1
                            || entry.sensor().equals(owner.getId()))
                    .filter(owner -> isValueOf(owner.getId(), owner.getKey(), entry))
                    .map(Sensor::getId)
                    .findFirst();
        }
        String named = namedByTopic.isEmpty() ? entry.sensor() : namedByTopic;
        if (named.isEmpty()) {
            return Optional.of(idByKey.getOrDefault(entry.key(), entry.key())).filter(byId::containsKey);
        }
        String ownKey = byId.getOrDefault(named, Sensor.getDefaultInstance()).getKey();
        return Optional.of(named).filter(id -> isValueOf(id, ownKey, entry));
    }

    private boolean isValueOf(String id, String ownKey, Payloads.Entry entry) {
        String key = ownKey.isEmpty() ? mapping.getKey() : ownKey;
        return entry.key().isEmpty()
                || (key.isEmpty()
                        ? entry.key().equals("value") || entry.key().equals(id)
                        : entry.key().equals(key));
    }
}
