package io.farside.ingest;

import io.farside.events.Topic;
import io.farside.ingest.inlet.InletDuty;
import io.farside.ingest.inlet.JsonReadings;
import io.farside.ingest.publish.Publisher;
import io.farside.ingest.publish.ReadingsProcessor;
import io.farside.ingest.sensor.SensorCatalog;
import io.farside.ingest.sensor.SensorStreams;
import io.farside.ingest.window.Assembler;
import io.farside.ingest.window.WindowFrames;
import io.farside.runtime.engine.Engines;
import io.farside.runtime.stage.Flow;
import io.farside.runtime.stage.SlowStreamScheduler;
import io.farside.runtime.state.ChangeloggedState;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;

/** Ingest's work on Kafka Streams: JSON readings become batches, and batches become frames. */
@Singleton
public record SensorFlow(SensorCatalog streams, Engines engines, InletDuty duty) implements Flow {

    @Override
    public String service() {
        return Publisher.SERVICE;
    }

    @Override
    public Topology topology(MeterRegistry meters) throws InterruptedException {
        streams.awaitLoaded();
        WindowFrames frames = new WindowFrames(
                (inputs, event) -> engines.of(event.getStream()).prepare(inputs, event), meters);
        return topology(streams, frames, duty, meters);
    }

    static Topology topology(SensorStreams streams, WindowFrames frames, InletDuty duty, MeterRegistry meters) {
        Topology topology = new Topology();
        List<Topic> ofReadings = List.of(Topic.BATCHES, Topic.DEAD_LETTERS);
        List<Topic> ofBatches = List.of(Topic.FRAMES, Topic.SENSORS, Topic.BACKLOGS, Topic.DEAD_LETTERS);
        addStep(topology, Topic.READINGS, () -> new JsonReadings(streams, duty, meters), ofReadings);
        addStep(topology, Topic.BATCHES, () -> new Assembler(streams, frames, meters), ofBatches);
        // With a cache, a sensor's state reaches Kafka once for each commit and not for each batch.
        return topology.addStateStore(
                        ChangeloggedState.store(Assembler.STORE).withCachingEnabled(), Topic.BATCHES.name())
                .addStateStore(ChangeloggedState.store(SlowStreamScheduler.STORE), Topic.BATCHES.name());
    }

    /** Steps share no sink, which would join them into one task. */
    private static void addStep(
            Topology topology,
            Topic input,
            ProcessorSupplier<String, byte[], String, byte[]> step,
            List<Topic> outputs) {
        topology.addSource(
                        AutoOffsetReset.earliest(),
                        input.kafkaName(),
                        (record, partitionTime) ->
                                record.timestamp() > 0 ? record.timestamp() : System.currentTimeMillis(),
                        new StringDeserializer(),
                        new ByteArrayDeserializer(),
                        input.kafkaName())
                .addProcessor(input.name(), step, input.kafkaName());
        for (Topic output : outputs) {
            String sink = ReadingsProcessor.sink(input.kafkaName(), output);
            topology.addSink(sink, output.kafkaName(), new StringSerializer(), new ByteArraySerializer(), input.name());
        }
    }
}
