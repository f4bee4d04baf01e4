package io.farside.runtime.stage;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Arrival;
import io.farside.events.v1.Chunk;
import io.farside.events.v1.DeadLetter;
import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Labels;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.state.ChangeloggedState;
import io.micrometer.core.instrument.MeterRegistry;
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
import org.jspecify.annotations.Nullable;

/** Joins a stage's records into events, has them worked on, and sends on what comes of them. */
final class StageProcessor implements Processor<String, byte[], String, byte[]> {
    private static final String CHUNKS = "chunks-v1";
    private static final String STATE = "state-v1";

    private final Stage stage;
    private final StageWork work;
    private @Nullable SlowStreamScheduler sidetrack;

    @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
    private ProcessorContext<String, byte[]> context;

    private StageProcessor(Stage stage, MeterRegistry meters) {
        this.stage = stage;
        this.work = new StageWork(stage, meters);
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
            sidetrack = new SlowStreamScheduler(context, stage.input(), state(STATE), work, this::send);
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
            if (sidetrack == null) {
                work.on(arrival, state(STATE)).forEach(this::send);
            } else {
                sidetrack.offer(arrival);
            }
        });
    }

    @Override
    public void close() {
        PacedConsumer.closed();
        if (sidetrack != null) {
            sidetrack.close();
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
            work.setAside(letter, e).forEach(this::send);
            return Optional.of(work.failure(subject, letter));
        }
    }

    private static Event parse(ByteString message, boolean replayed) throws InvalidProtocolBufferException {
        Event event = Event.parseFrom(message);
        StreamDefinition stream = event.getStream();
        Labels.requireSound(
                stream.getName(),
                stream.getIncarnation(),
                stream.getRevision(),
                event.getFrame().getId());
        return replayed
                ? event.toBuilder()
                        .setFrame(event.getFrame().toBuilder().setReplayed(true))
                        .build()
                : event;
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
