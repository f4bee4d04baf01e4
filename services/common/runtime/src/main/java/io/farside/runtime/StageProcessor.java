package io.farside.runtime;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.Chunk;
import io.farside.events.v1.DeadLetter;
import io.farside.events.v1.Event;
import io.farside.events.v1.Failure;
import io.farside.solver.InvalidInputException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jboss.logging.Logger;

/** Gives a stage whole events, sends on what it returns, and sets aside what it cannot process. */
final class StageProcessor implements Processor<String, byte[], String, byte[]> {
    private static final Logger LOG = Logger.getLogger(StageProcessor.class);
    private static final String CHUNKS = "chunks-v1";
    private static final String STATE = "state-v1";
    private static final String OUTPUT = "output";
    private static final String DEAD_LETTERS = "dead-letters";

    private final Stage stage;
    private final Timer duration;
    private final Counter deadLetters;

    @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
    private ProcessorContext<String, byte[]> context;

    private StageProcessor(Stage stage, MeterRegistry meters) {
        this.stage = stage;
        this.duration = Timer.builder("farside.stage")
                .description("Time that a service spent on an event")
                .tag("service", stage.service())
                .register(meters);
        this.deadLetters = Counter.builder("farside.dead.letters")
                .description("Records set aside")
                .tag("service", stage.service())
                .register(meters);
    }

    static Topology topology(Stage stage, MeterRegistry meters) {
        Topology topology = new Topology()
                .addSource(
                        "input",
                        new StringDeserializer(),
                        new ByteArrayDeserializer(),
                        stage.input().kafkaName())
                .addProcessor("stage", () -> new StageProcessor(stage, meters), "input");
        for (String store : List.of(CHUNKS, STATE)) {
            topology.addStateStore(ChangeloggedState.store(store), "stage");
        }
        topology.addStateStore(BeforeCommit.run(stage::flush), "stage");
        addSink(topology, DEAD_LETTERS, Topic.DEAD_LETTERS);
        stage.output().ifPresent(topic -> addSink(topology, OUTPUT, topic));
        return topology;
    }

    private static void addSink(Topology topology, String name, Topic topic) {
        topology.addSink(name, topic.kafkaName(), new StringSerializer(), new ByteArraySerializer(), "stage");
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        this.context = context;
        stage.flush();
    }

    @Override
    public void process(Record<String, byte[]> input) {
        byte[] value = Objects.requireNonNullElse(input.value(), new byte[0]);
        // Each step learns more of what the record is, for the case that the next one fails.
        DeadLetter.Builder letter = DeadLetter.newBuilder().setRecordValue(ByteString.copyFrom(value));
        Event.Builder subject = Event.newBuilder();
        subject.getStreamBuilder().setName(Objects.requireNonNullElse(input.key(), ""));
        try {
            Chunk chunk = Chunks.parse(value);
            subject.getStreamBuilder().setIncarnation(chunk.getIncarnation());
            subject.getFrameBuilder().setId(chunk.getFrameId());
            Optional<ByteString> message = new ChunkJoiner(state(CHUNKS)).add(chunk, input.timestamp());
            if (message.isPresent()) {
                letter.setEvent(message.get());
                Event event = Event.parseFrom(message.get());
                subject.mergeStream(event.getStream()).mergeFrame(event.getFrame());
                duration.record(() -> handle(event));
            }
        } catch (UnavailableException | KafkaException e) {
            throw e;
        } catch (InvalidProtocolBufferException | RuntimeException | OutOfMemoryError e) {
            setAside(letter, subject, e);
        }
    }

    private void handle(Event event) {
        stage.process(event, state(STATE))
                .ifPresent(next -> send(OUTPUT, next.getStream().getName(), stage.records(next)));
    }

    private void setAside(DeadLetter.Builder letter, Event.Builder subject, Throwable problem) {
        RecordMetadata place = context.recordMetadata().orElseThrow();
        Failure failure = Failure.newBuilder()
                .setService(stage.service())
                .setCause(describe(problem))
                .build();
        LOG.warnf(
                "%s set aside offset %d of %s-%d: %s",
                stage.service(),
                place.offset(),
                place.topic(),
                place.partition(),
                failure.getCause().replaceAll("\\p{Cntrl}", " "));
        LOG.debug("The failure's origin", problem);
        letter.setFailure(failure)
                .setTopic(place.topic())
                .setPartition(place.partition())
                .setOffset(place.offset());
        send(
                DEAD_LETTERS,
                subject.getStream().getName(),
                Chunks.of(letter.build()).stream().map(Chunk::toByteArray).toList());
        deadLetters.increment();
        if (subject.getFrame().getId().isEmpty()) {
            subject.getFrameBuilder()
                    .setId("unreadable-" + stage.service() + "-" + place.partition() + "-" + place.offset());
        }
        try {
            handle(subject.setFailure(failure).build());
        } catch (UnavailableException | KafkaException e) {
            throw e;
        } catch (RuntimeException e) {
            // The dead letter stands. Throwing would bring the same record back for ever.
            LOG.errorf(e, "%s could not report the failure at offset %d", stage.service(), place.offset());
        }
    }

    private static String describe(Throwable problem) {
        if (problem instanceof InvalidInputException || problem instanceof UnreadableRecordException) {
            return String.valueOf(problem.getMessage());
        }
        if (problem instanceof InvalidProtocolBufferException) {
            return "The record does not hold a Farside event: " + problem.getMessage();
        }
        if (problem instanceof OutOfMemoryError) {
            return "The service ran out of memory on this frame.";
        }
        return "Unexpected error: " + problem;
    }

    private void send(String sink, String stream, List<byte[]> values) {
        // Stamped now, so that retention counts from this hop and not from the age of a backlog.
        long now = System.currentTimeMillis();
        values.forEach(value -> context.forward(new Record<>(stream, value, now), sink));
    }

    private ChangeloggedState state(String store) {
        return ChangeloggedState.of(context, store);
    }
}
