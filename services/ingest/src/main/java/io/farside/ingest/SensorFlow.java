package io.farside.ingest;

import io.farside.events.Topic;
import io.farside.ingest.inlet.InletDuty;
import io.farside.ingest.inlet.JsonReadings;
import io.farside.ingest.publish.Steps;
import io.farside.ingest.sensor.SensorCatalog;
import io.farside.ingest.sensor.SensorStreams;
import io.farside.ingest.window.Assembler;
import io.farside.ingest.window.Preparer;
import io.farside.ingest.window.WindowFrames;
import io.farside.ingest.window.WindowHandler;
import io.farside.ingest.window.WindowSmoothing;
import io.farside.runtime.engine.Engines;
import io.farside.runtime.stage.Flow;
import io.farside.runtime.stage.SlowStreamScheduler;
import io.farside.runtime.state.ChangeloggedState;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;

/** Ingest's work on Kafka Streams: JSON readings become batches, and batches become frames. */
@Singleton
public final class SensorFlow implements Flow {

    private final SensorCatalog streams;
    private final Preparer preparer;
    private final InletDuty duty;

    SensorFlow(SensorCatalog streams, Engines engines, InletDuty duty) {
        this.streams = streams;
        this.preparer = (inputs, event) -> engines.of(event.getStream()).prepare(inputs, event);
        this.duty = duty;
    }

    @Override
    public String service() {
        return Steps.SERVICE;
    }

    @Override
    public Topology topology(MeterRegistry meters) throws InterruptedException {
        streams.awaitLoaded();
        return topology(streams, new WindowFrames(preparer), new WindowSmoothing(preparer, meters), duty, meters);
    }

    static Topology topology(
            SensorStreams streams,
            WindowHandler handler,
            WindowSmoothing smoothing,
            InletDuty duty,
            MeterRegistry meters) {
        Topology topology = new Topology();
        addStep(
                topology,
                Topic.READINGS,
                () -> new JsonReadings(streams, duty, meters),
                Topic.BATCHES,
                Topic.DEAD_LETTERS);
        addStep(
                topology,
                Topic.BATCHES,
                () -> new Assembler(streams, handler, smoothing, meters),
                Topic.FRAMES,
                Topic.SENSORS,
                Topic.BACKLOGS,
                Topic.DEAD_LETTERS);
        return topology.addStateStore(ChangeloggedState.store(Assembler.STORE), Topic.BATCHES.name())
                .addStateStore(ChangeloggedState.store(SlowStreamScheduler.STORE), Topic.BATCHES.name());
    }

    /** Steps share no sink, which would join them into one task. */
    private static void addStep(
            Topology topology, Topic input, ProcessorSupplier<String, byte[], String, byte[]> step, Topic... outputs) {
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
            topology.addSink(
                    Steps.sink(input.kafkaName(), output),
                    output.kafkaName(),
                    new StringSerializer(),
                    new ByteArraySerializer(),
                    input.name());
        }
    }
}
