package io.farside.ingest;

import io.farside.events.Topic;
import io.farside.ingest.inlet.InletDuty;
import io.farside.ingest.inlet.JsonReadings;
import io.farside.ingest.sensor.SensorCatalog;
import io.farside.ingest.sensor.SensorStreams;
import io.farside.ingest.window.Assembler;
import io.farside.ingest.window.WindowFrames;
import io.farside.ingest.window.WindowHandler;
import io.farside.ingest.window.WindowSmoothing;
import io.farside.runtime.engine.Solvers;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.stage.Flow;
import io.farside.runtime.stage.PacedConsumer;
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
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Ingest's work on Kafka Streams: JSON readings become batches, and batches become frames. */
@Singleton
public final class SensorFlow implements Flow {
    public static final String SERVICE = "ingest";

    private final SensorCatalog streams;
    private final WindowSmoothing smoothing;
    private final InletDuty duty;

    SensorFlow(SensorCatalog streams, Solvers solvers, InletDuty duty, MeterRegistry meters) {
        this.streams = streams;
        this.smoothing = new WindowSmoothing(solvers::settings, solvers::smooth, meters);
        this.duty = duty;
    }

    @Override
    public String service() {
        return SERVICE;
    }

    @Override
    public Topology topology(MeterRegistry meters) throws InterruptedException {
        streams.awaitLoaded();
        return topology(streams, new WindowFrames(), smoothing, duty, meters);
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

    /** Stamped now, so that retention counts from this hop. */
    public static void send(ProcessorContext<String, byte[]> context, Outgoing record) {
        PacedConsumer.worked(context);
        // Outside a record there is only the assembler's clock.
        String source = context.recordMetadata().map(RecordMetadata::topic).orElse(Topic.BATCHES.kafkaName());
        context.forward(
                new Record<>(record.key(), record.value(), System.currentTimeMillis()), sink(source, record.topic()));
    }

    /** For a record of readings that no stream can be charged with. */
    public static void setAside(
            ProcessorContext<String, byte[]> context,
            Record<String, byte[]> input,
            String cause,
            MeterRegistry meters) {
        DeadLetters.seal(DeadLetters.holding(input, context), SERVICE, cause).forEach(record -> send(context, record));
        DeadLetters.counter(SERVICE, meters).increment();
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
                    sink(input.kafkaName(), output),
                    output.kafkaName(),
                    new StringSerializer(),
                    new ByteArraySerializer(),
                    input.name());
        }
    }

    private static String sink(String source, Topic output) {
        return source + "-to-" + output.kafkaName();
    }
}
