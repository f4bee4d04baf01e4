package io.farside.ingest.publish;

import io.farside.events.Topic;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.stage.PacedConsumer;
import io.micrometer.core.instrument.MeterRegistry;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** How ingest's steps on Kafka Streams send records. */
public final class Steps {
    public static final String SERVICE = "ingest";

    private Steps() {}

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

    public static String sink(String source, Topic output) {
        return source + "-to-" + output.kafkaName();
    }
}
