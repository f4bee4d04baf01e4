package io.farside.ingest;

import io.farside.events.Topic;
import io.farside.runtime.ChangeloggedState;
import io.farside.runtime.Flow;
import io.farside.runtime.Solvers;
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
import org.jspecify.annotations.Nullable;

/** Ingest's work on Kafka Streams: JSON readings become batches, and batches become frames. */
@Singleton
final class SensorFlow implements Flow {
    static final String SERVICE = "ingest";

    private final SensorCatalog streams;
    private final WindowFrames frames;

    SensorFlow(SensorCatalog streams, Solvers solvers, MeterRegistry meters) {
        this.streams = streams;
        this.frames = new WindowFrames((stream, inputs) -> solvers.of(stream).smooth(inputs), meters);
    }

    @Override
    public String service() {
        return SERVICE;
    }

    @Override
    public Topology topology(MeterRegistry meters) throws InterruptedException {
        streams.awaitLoaded();
        return topology(streams, frames, meters);
    }

    static Topology topology(SensorStreams streams, WindowHandler handler, MeterRegistry meters) {
        Topology topology = new Topology();
        addStep(topology, Topic.READINGS, () -> new JsonReadings(streams, meters), Topic.BATCHES, Topic.DEAD_LETTERS);
        addStep(
                topology,
                Topic.BATCHES,
                () -> new Assembler(streams, handler, meters),
                Topic.FRAMES,
                Topic.SENSORS,
                Topic.DEAD_LETTERS);
        return topology.addStateStore(ChangeloggedState.store(Assembler.STORE), Topic.BATCHES.name());
    }

    /** Stamped now, so that retention counts from this hop. */
    static void send(ProcessorContext<String, byte[]> context, Topic topic, String key, byte @Nullable [] value) {
        // Outside a record there is only the assembler's clock.
        String source = context.recordMetadata().map(RecordMetadata::topic).orElse(Topic.BATCHES.kafkaName());
        context.forward(new Record<>(key, value, System.currentTimeMillis()), sink(source, topic));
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
