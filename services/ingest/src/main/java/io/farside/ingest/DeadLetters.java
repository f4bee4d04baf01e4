package io.farside.ingest;

import com.google.protobuf.ByteString;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.DeadLetter;
import io.farside.events.v1.Failure;
import io.micrometer.core.instrument.MeterRegistry;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jboss.logging.Logger;

/** Sets aside a record of readings that no stream can be charged with. */
final class DeadLetters {
    private static final Logger LOG = Logger.getLogger(DeadLetters.class);

    private DeadLetters() {}

    static void send(
            ProcessorContext<String, byte[]> context,
            Record<String, byte[]> input,
            String cause,
            MeterRegistry meters) {
        RecordMetadata place = context.recordMetadata().orElseThrow();
        LOG.warnf("ingest set aside offset %d of %s: %s", place.offset(), place.topic(), cause);
        DeadLetter letter = DeadLetter.newBuilder()
                .setFailure(Failure.newBuilder().setService(SensorFlow.SERVICE).setCause(cause))
                .setTopic(place.topic())
                .setPartition(place.partition())
                .setOffset(place.offset())
                .setRecordValue(input.value() == null ? ByteString.EMPTY : ByteString.copyFrom(input.value()))
                .build();
        // Not under the record's own key, which may be of any size.
        Chunks.of(letter).forEach(chunk -> SensorFlow.send(context, Topic.DEAD_LETTERS, "", chunk.toByteArray()));
        meters.counter("farside.dead.letters", "service", SensorFlow.SERVICE).increment();
    }
}
