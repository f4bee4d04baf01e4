package io.farside.runtime.stage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.farside.events.Chunks;
import io.farside.events.Schema;
import io.farside.events.Topic;
import io.farside.events.v1.Chunk;
import io.farside.events.v1.DeadLetter;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.service.UnavailableException;
import io.farside.runtime.state.StageState;
import io.farside.solver.InvalidInputException;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StageProcessorTest {
    private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

    /** Answers each frame with the one before it, and fails on the ids that ask for that. */
    private static final class OneBehind implements Stage {

        @Override
        public Topic input() {
            return Topic.FRAMES;
        }

        @Override
        public Set<Topic> outputs() {
            return Set.of(Topic.SNAPSHOTS);
        }

        @Override
        public List<Outgoing> process(Event event, StageState state) {
            if (event.hasFailure()) {
                return Outgoing.of(Topic.SNAPSHOTS, event);
            }
            if (event.getFrame().getId().equals("invalid")) {
                throw new InvalidInputException("No good.");
            }
            if (event.getFrame().getId().equals("outage")) {
                throw new UnavailableException("Later.");
            }
            ByteString previous = state.get("previous").orElse(ByteString.EMPTY);
            state.put("previous", event.getFrame().getArrangement());
            return Outgoing.of(
                    Topic.SNAPSHOTS,
                    event.toBuilder()
                            .setFrame(event.getFrame().toBuilder().setArrangement(previous))
                            .build());
        }
    }

    private final TopologyTestDriver driver =
            new TopologyTestDriver(StageProcessor.topology(new OneBehind(), new SimpleMeterRegistry()));
    private final TestInputTopic<String, byte[]> input =
            driver.createInputTopic(Topic.FRAMES.kafkaName(), new StringSerializer(), new ByteArraySerializer());

    @AfterEach
    void closeDriver() {
        driver.close();
    }

    @Test
    void joinsInterleavedChunksAndKeepsStateLargerThanARecord() throws IOException {
        Event first = frame("first", 1_300_000);
        Event second = frame("second", 600_000);
        List<Chunk> a = Chunks.of(first);
        List<Chunk> b = Chunks.of(second);

        send(List.of(a.get(0), b.get(0), a.get(1), a.get(2), b.get(1)), START);
        send(Chunks.of(frame("third", 1)), START);

        assertThat(outputs())
                .extracting(event -> event.getFrame().getArrangement())
                .containsExactly(
                        ByteString.EMPTY,
                        first.getFrame().getArrangement(),
                        second.getFrame().getArrangement());
        assertThat(driver.getKeyValueStore("chunks-v1").approximateNumEntries()).isZero();
    }

    @Test
    void forgetsAnAbandonedMessageWithoutFailingIt() throws IOException {
        send(Chunks.of(frame("cut", 1_300_000)).subList(0, 2), START);
        send(
                Chunks.of(frame("cut", 1_300_000)),
                START.plus(ChunkJoiner.ABANDONED_AFTER).plusSeconds(1));

        assertThat(outputs()).extracting(Event::hasFailure).containsExactly(false);
        assertThat(driver.getKeyValueStore("chunks-v1").approximateNumEntries()).isZero();
    }

    @Test
    void setsAsideTheWholeEventThatTheStageRefuses() throws IOException {
        Event invalid = frame("invalid", 1_300_000);

        send(Chunks.of(invalid), START);
        send(Chunks.of(frame("next", 1)), START);

        assertThat(outputs()).extracting(event -> event.getFailure().getCause()).containsExactly("No good.", "");
        assertThat(Event.parseFrom(
                        DeadLetter.parseFrom(messages(Topic.DEAD_LETTERS).get(0))
                                .getEvent()))
                .isEqualTo(invalid);
    }

    @Test
    void failsTheFrameOfAChunkThatIsTooNewOrLacksItsPredecessors() throws IOException {
        send(
                List.of(Chunks.of(frame("new", 1)).get(0).toBuilder()
                        .setSchemaVersion(Schema.AVERAGED_SNAPSHOTS + 1)
                        .build()),
                START);
        send(Chunks.of(frame("headless", 600_000)).subList(1, 2), START);

        List<Event> failures = outputs();
        assertThat(failures).extracting(event -> event.getFrame().getId()).containsExactly("new", "headless");
        assertThat(failures.get(0).getFailure().getCause()).contains("schema version 3");
        assertThat(failures.get(1).getFailure().getCause()).contains("never arrived");
    }

    @Test
    void namesAForeignRecordAfterItsPlace() throws IOException {
        input.pipeInput("plate", "not protobuf".getBytes(UTF_8));

        assertThat(outputs()).extracting(event -> event.getFrame().getId()).containsExactly("unreadable-iterate-0-0");
        assertThat(DeadLetter.parseFrom(messages(Topic.DEAD_LETTERS).get(0))
                        .getRecordValue()
                        .toStringUtf8())
                .isEqualTo("not protobuf");
    }

    @Test
    void copiesNoOversizedNameIntoARecordThatKafkaWouldRefuse() {
        String huge = "x".repeat(900_000);
        Chunk sound = Chunks.of(frame("a", 1)).get(0);

        input.pipeInput(huge, sound.toByteArray());
        send(List.of(sound.toBuilder().setFrameId(huge).build()), START);
        send(Chunks.ofEncoded(frame(huge, 1).toByteString()), START);

        for (Topic topic : List.of(Topic.SNAPSHOTS, Topic.DEAD_LETTERS)) {
            assertThat(driver.createOutputTopic(
                                    topic.kafkaName(), new StringDeserializer(), new ByteArrayDeserializer())
                            .readKeyValuesToList())
                    .hasSizeGreaterThanOrEqualTo(3)
                    .allSatisfy(record -> assertThat(record.key.length() + record.value.length)
                            .isLessThan(600_000));
        }
    }

    @Test
    void doesNotBlameAFrameForAnOutage() {
        assertThatThrownBy(() -> send(Chunks.of(frame("outage", 1)), START))
                .hasRootCauseInstanceOf(UnavailableException.class);
        assertThat(messages(Topic.DEAD_LETTERS)).isEmpty();
    }

    private static Event frame(String id, int size) {
        byte[] content = new byte[size];
        new Random(size).nextBytes(content);
        return Event.newBuilder()
                .setStream(StreamDefinition.newBuilder().setName("plate"))
                .setFrame(Frame.newBuilder().setId(id).setArrangement(ByteString.copyFrom(content)))
                .build();
    }

    private void send(List<Chunk> chunks, Instant time) {
        chunks.forEach(chunk -> input.pipeInput("plate", chunk.toByteArray(), time));
    }

    private List<Event> outputs() throws IOException {
        List<Event> events = new ArrayList<>();
        for (ByteString message : messages(Topic.SNAPSHOTS)) {
            events.add(Event.parseFrom(message));
        }
        return events;
    }

    private List<ByteString> messages(Topic topic) {
        Map<String, ByteString> messages = new LinkedHashMap<>();
        driver
                .createOutputTopic(topic.kafkaName(), new StringDeserializer(), new ByteArrayDeserializer())
                .readValuesToList()
                .stream()
                .map(Chunks::parse)
                .forEach(chunk -> messages.merge(chunk.getMessageId(), chunk.getData(), ByteString::concat));
        return List.copyOf(messages.values());
    }
}
