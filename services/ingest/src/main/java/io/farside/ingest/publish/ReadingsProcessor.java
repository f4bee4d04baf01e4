package io.farside.ingest.publish;

import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Topic;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.service.UnavailableException;
import io.farside.runtime.stage.PacedConsumer;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** One of ingest's steps on Kafka Streams. A record that it cannot process is set aside, and stops no stream. */
public abstract class ReadingsProcessor extends ContextualProcessor<String, byte[], String, byte[]> {
    protected final MeterRegistry meters;

    protected ReadingsProcessor(MeterRegistry meters) {
        this.meters = meters;
    }

    /** A key or value that the record lacks is empty. */
    protected abstract void read(String key, byte[] value, Record<String, byte[]> input)
            throws InvalidProtocolBufferException;

    @Override
    public final void process(Record<String, byte[]> input) {
        try {
            read(
                    Objects.requireNonNullElse(input.key(), ""),
                    Objects.requireNonNullElse(input.value(), new byte[0]),
                    input);
        } catch (UnavailableException | KafkaException e) {
            throw e;
        } catch (InvalidProtocolBufferException | RuntimeException | StackOverflowError e) {
            setAside(input, DeadLetters.describe(e));
        }
    }

    /** Stamped now, so that retention counts from this hop. */
    protected final void send(Outgoing record) {
        PacedConsumer.worked(context());
        // Outside a record there is only the assembler's clock.
        String source = context().recordMetadata().map(RecordMetadata::topic).orElse(Topic.BATCHES.kafkaName());
        Record<String, byte[]> stamped = new Record<>(record.key(), record.value(), System.currentTimeMillis());
        context().forward(stamped, sink(source, record.topic()));
    }

    /** For a record of readings that no stream can be charged with. */
    protected final void setAside(Record<String, byte[]> input, String cause) {
        DeadLetters.seal(DeadLetters.holding(input, context()), Publisher.SERVICE, cause)
                .forEach(this::send);
        DeadLetters.counter(Publisher.SERVICE, meters).increment();
    }

    public static String sink(String source, Topic output) {
        return source + "-to-" + output.kafkaName();
    }
}
