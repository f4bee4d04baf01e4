package io.farside.ingest.inlet;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.Topic;
import io.farside.events.v1.Outcome;
import io.farside.ingest.publish.ReadingsProcessor;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.Payloads;
import io.farside.ingest.sensor.Senml;
import io.farside.ingest.sensor.SensorMetrics;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.SensorStreams;
import io.farside.ingest.sensor.Timing;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.stage.PacedConsumer;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Turns the records of the JSON readings topic into batches, keyed by stream as the other ways in are. */
public final class JsonReadings extends ReadingsProcessor {
    private static final int VERSION = 1;

    private final SensorStreams streams;
    private final InletDuty duty;
    private final Counter strays;

    public JsonReadings(SensorStreams streams, InletDuty duty, MeterRegistry meters) {
        super(meters);
        this.duty = duty;
        this.streams = streams;
        this.strays = SensorMetrics.strays("kafka", meters);
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        duty.setHeld(context.taskId().partition(), true);
    }

    @Override
    public void close() {
        PacedConsumer.closed();
        duty.setHeld(context().taskId().partition(), false);
    }

    @Override
    protected void read(String key, byte[] value, Record<String, byte[]> input) {
        long received = TimeUnit.MILLISECONDS.toNanos(input.timestamp());
        String place =
                "Offset " + context().recordMetadata().orElseThrow().offset() + " of " + Topic.READINGS.kafkaName();
        Map<String, Optional<Delivery>> deliveries = new LinkedHashMap<>();
        Function<String, Optional<Delivery>> deliveryTo = name -> deliveries.computeIfAbsent(
                name, unused -> streams.find(name).map(stream -> new Delivery(stream, received)));
        Optional<String> stray = Optional.empty();
        try {
            JsonNode message = Payloads.json(value);
            boolean list = message.isArray() && !message.isEmpty() && !Senml.recognises(message);
            for (JsonNode item : list ? message : List.of(message)) {
                String name = item.path("stream").asText(key);
                Optional<Delivery> delivery = deliveryTo.apply(name);
                delivery.ifPresent(found -> add(item, place, found));
                if (delivery.isEmpty()) {
                    stray = Optional.of(
                            name.isEmpty()
                                    ? "The reading names no stream. Give it a \"stream\", or the stream's name as its key."
                                    : "No stream with sensors is named " + Excerpt.setting(name) + ".");
                }
            }
        } catch (InvalidInputException e) {
            String cause = String.valueOf(e.getMessage());
            Optional<Delivery> keyed = deliveryTo.apply(key);
            keyed.ifPresent(found -> found.reject(Outcome.UNREADABLE, "", place, cause));
            if (keyed.isEmpty()) {
                stray = Optional.of(cause);
            }
        }
        deliveries.forEach((name, delivery) -> delivery.map(Delivery::batches)
                .orElse(List.of())
                .forEach(batch -> send(new Outgoing(Topic.BATCHES, name, batch.toByteArray()))));
        if (stray.isPresent()) {
            strays.increment();
            setAside(input, stray.get());
        }
    }

    private static void add(JsonNode item, String place, Delivery delivery) {
        try {
            if (item.has("version") && item.get("version").asInt() != VERSION) {
                throw new InvalidInputException("this release reads only readings of version " + VERSION);
            }
            SensorStream stream = delivery.stream();
            Timing timing = new Timing(
                    "", Optional.empty(), stream.zone(), unit -> "Add \"timeUnit\": \"" + unit.symbol() + "\"");
            List<Payloads.Entry> entries = Payloads.read(item, timing, stream);
            stream.topics().keys().deliver(entries, entry -> takers(entry, stream), place, false, delivery);
        } catch (InvalidInputException e) {
            delivery.reject(Outcome.UNREADABLE, item.path("sensor").asText(), place, String.valueOf(e.getMessage()));
        }
    }

    /** A record is addressed to its stream, so a sensor's id always finds it. */
    private static List<String> takers(Payloads.Entry entry, SensorStream stream) {
        String named = entry.sensor();
        List<String> ids = entry.names().stream()
                .map(name ->
                        named.isEmpty() ? name : name.isEmpty() || name.equals("value") ? named : named + "." + name)
                .toList();
        List<String> known = Stream.concat(
                        ids.stream().filter(stream::has),
                        stream.topics().keys().sensorsOf(entry).stream()
                                .filter(id -> named.isEmpty() || named.equals(id)))
                .toList();
        return known.isEmpty() ? List.of(ids.get(ids.size() - 1)) : known;
    }
}
