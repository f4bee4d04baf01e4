package io.farside.runtime.stage;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Arrival;
import io.farside.events.v1.Chunk;
import io.farside.events.v1.DeadLetter;
import io.farside.events.v1.DeadLetterOrBuilder;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Labels;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.service.UnavailableException;
import io.farside.runtime.state.ChangeloggedState;
import io.farside.runtime.state.StageState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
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
import org.jspecify.annotations.Nullable;

/** Joins a stage's records into events, has them worked on, and sends on what comes of them. */
final class StageProcessor implements Processor<String, byte[], String, byte[]> {
    private static final Logger LOG = Logger.getLogger(StageProcessor.class);
    private static final String CHUNKS = "chunks-v1";
    private static final String STATE = "state-v1";

    private final Stage stage;
    private final Timer duration;
    private final Counter deadLetters;
    private @Nullable SlowStreamScheduler scheduler;

    @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
    private ProcessorContext<String, byte[]> context;

    private StageProcessor(Stage stage, MeterRegistry meters) {
        this.stage = stage;
        this.duration = Flow.timer(stage.service(), meters);
        this.deadLetters = DeadLetters.counter(stage.service(), meters);
    }

    static Topology topology(Stage stage, MeterRegistry meters) {
        String input = stage.input().kafkaName();
        Topology topology = new Topology()
                .addSource("input", new StringDeserializer(), new ByteArrayDeserializer(), input)
                .addProcessor("stage", () -> new StageProcessor(stage, meters), "input");
        for (String store : List.of(CHUNKS, STATE)) {
            topology.addStateStore(ChangeloggedState.store(store), "stage");
        }
        if (stage.mayBeCostly()) {
            topology.addStateStore(ChangeloggedState.store(SlowStreamScheduler.STORE), "stage");
            addSink(topology, Topic.BACKLOGS);
        }
        topology.addStateStore(BeforeCommit.run(stage::flush), "stage");
        addSink(topology, Topic.DEAD_LETTERS);
        stage.outputs().forEach(topic -> addSink(topology, topic));
        return topology;
    }

    private static void addSink(Topology topology, Topic topic) {
        topology.addSink(topic.name(), topic.kafkaName(), new StringSerializer(), new ByteArraySerializer(), "stage");
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        this.context = context;
        stage.flush();
        if (stage.mayBeCostly()) {
            scheduler = new SlowStreamScheduler(context, stage.input(), state(STATE), this::work, this::send);
        }
    }

    @Override
    public void process(Record<String, byte[]> input) {
        PacedConsumer.worked(context);
        RecordMetadata place = context.recordMetadata().orElseThrow();
        read(input).ifPresent(event -> {
            Arrival arrival = Arrival.newBuilder()
                    .setEvent(event)
                    .setTopic(place.topic())
                    .setPartition(place.partition())
                    .setOffset(place.offset())
                    .build();
            if (scheduler == null) {
                work(arrival, state(STATE)).forEach(this::send);
            } else {
                scheduler.offer(arrival);
            }
        });
    }

    @Override
    public void close() {
        PacedConsumer.closed();
        if (scheduler != null) {
            scheduler.close();
        }
    }

    /** Empty until an event's last chunk has come. A record that cannot be read gives a failure. */
    private Optional<Event> read(Record<String, byte[]> input) {
        // Each step learns more of what the record is, for the case that the next one fails.
        Event.Builder subject = Event.newBuilder();
        Optional<ByteString> message = Optional.empty();
        try {
            String key = Objects.requireNonNullElse(input.key(), "");
            Labels.requireSound(key);
            subject.getStreamBuilder().setName(key);
            Chunk chunk = Chunks.parse(Objects.requireNonNullElse(input.value(), new byte[0]));
            Labels.requireSound(chunk.getIncarnation(), chunk.getFrameId(), chunk.getMessageId());
            subject.getStreamBuilder().setIncarnation(chunk.getIncarnation());
            subject.getFrameBuilder().setId(chunk.getFrameId());
            message = new ChunkJoiner(state(CHUNKS)).add(chunk, input.timestamp());
            return message.isEmpty() ? Optional.empty() : Optional.of(parse(message.get(), chunk.getReplayed()));
        } catch (KafkaException e) {
            throw e;
        } catch (InvalidProtocolBufferException | RuntimeException | OutOfMemoryError e) {
            DeadLetter.Builder letter = DeadLetters.holding(input, context);
            message.ifPresent(letter::setEvent);
            setAside(letter, e).forEach(this::send);
            return Optional.of(failure(subject, letter));
        }
    }

    private static Event parse(ByteString message, boolean replayed) throws InvalidProtocolBufferException {
        Event event = Event.parseFrom(message);
        StreamDefinition stream = event.getStream();
        Frame frame = event.getFrame();
        Labels.requireSound(stream.getName(), stream.getIncarnation(), stream.getRevision(), frame.getId());
        return replayed
                ? event.toBuilder()
                        .setFrame(frame.toBuilder().setReplayed(true))
                        .build()
                : event;
    }

    /** Sets aside an event that the stage cannot process. It may run on a worker's thread, so it leaves the context alone. */
    private List<Outgoing> work(Arrival arrival, StageState state) {
        Event event = arrival.getEvent();
        Timer.Sample started = Timer.start();
        try {
            List<Outgoing> records = stage.process(event, state);
            started.stop(duration);
            return records;
        } catch (UnavailableException | KafkaException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            DeadLetter.Builder letter = DeadLetters.at(arrival.getTopic(), arrival.getPartition(), arrival.getOffset())
                    .setKey(event.getStream().getName())
                    .setEvent(event.toByteString());
            List<Outgoing> records = new ArrayList<>(setAside(letter, e));
            try {
                records.addAll(stage.process(failure(event.toBuilder(), letter), state));
            } catch (UnavailableException | KafkaException outage) {
                throw outage;
            } catch (RuntimeException again) {
                // The dead letter stands. Throwing would bring the same record back for ever.
                LOG.errorf(again, "%s could not report the failure at offset %d", stage.service(), arrival.getOffset());
            }
            return records;
        }
    }

    private List<Outgoing> setAside(DeadLetter.Builder letter, Throwable problem) {
        deadLetters.increment();
        return DeadLetters.seal(letter, stage.service(), DeadLetters.describe(problem));
    }

    /** What takes the place of an event that has been set aside. */
    private Event failure(Event.Builder subject, DeadLetterOrBuilder letter) {
        if (subject.getFrame().getId().isEmpty()) {
            subject.getFrameBuilder()
                    .setId("unreadable-" + stage.service() + "-" + letter.getPartition() + "-" + letter.getOffset());
        }
        return subject.setFailure(letter.getFailure()).build();
    }

    private void send(Outgoing record) {
        PacedConsumer.worked(context);
        // Stamped now, so that retention counts from this hop and not from the age of a backlog.
        context.forward(
                new Record<>(record.key(), record.value(), System.currentTimeMillis()),
                record.topic().name());
    }

    private ChangeloggedState state(String store) {
        return ChangeloggedState.of(context, store);
    }
}
