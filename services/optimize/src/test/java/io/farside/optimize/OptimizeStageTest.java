package io.farside.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Deletion;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.Snapshots;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.engine.Engines;
import io.farside.runtime.engine.Handover;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.state.StageState;
import io.farside.solver.Field;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.Inputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Optimize on what ingest's and iterate's steps send it, for a steady line of sensors. */
class OptimizeStageTest {
    private static final StreamDefinition STREAM = StreamDefinition.newBuilder()
            .setName("rod")
            .setIncarnation("one")
            .setRevision("first")
            .setProblem("backward-heat")
            .putAllOptions(
                    Map.of("diffusivity", "1", "time", "4", "spacing", "1", "edges", "insulated", "prior", "uniform"))
            .setLearn(true)
            .setLearnsInIterate(true)
            .build();
    private static final StreamDefinition RELEASED =
            STREAM.toBuilder().clearLearnsInIterate().build();

    private record MapState(Map<String, ByteString> values) implements StageState {
        MapState() {
            this(new HashMap<>());
        }

        @Override
        public Optional<ByteString> get(String key) {
            return Optional.ofNullable(values.get(key));
        }

        @Override
        public void put(String key, ByteString value) {
            values.put(key, value);
        }

        @Override
        public void delete(String key) {
            values.remove(key);
        }

        @Override
        public void deleteAll(String prefix) {
            values.keySet().removeIf(key -> key.startsWith(prefix));
        }
    }

    private final Engines engines = new Engines(ShapeStore.NONE);
    private final OptimizeStage stage = new OptimizeStage(engines);
    private final MapState inIterate = new MapState();
    private final MapState inOptimize = new MapState();

    @Test
    void aLearningStreamsResultComesFromItsSnapshotsAlone() {
        Event sent = afterFrames(5);
        FieldResult result = result(sent);
        assertThat(result.summary().frames()).isEqualTo(5);
        assertThat(inOptimize.values()).isEmpty();

        Event.Builder altered = sent.toBuilder();
        // The constant mode is never shrunk, and has the value 1/8 at each of 64 samples.
        altered.getSnapshotsBuilder().setLimit(0, sent.getSnapshots().getLimit(0) + 8);
        double shift = sent.getSnapshots().getFrame().getScene().getScale();
        assertThat(result(altered.build()).field().values())
                .containsExactly(
                        Arrays.stream(result.field().values())
                                .map(value -> value + shift)
                                .toArray(),
                        within(1e-9));
    }

    @Test
    void theCutOffFollowsTheLimitThatWasSent() {
        Event sent = afterFrames(5);
        Event.Builder altered = sent.toBuilder();
        for (int mode = 4; mode < sent.getSnapshots().getLimitCount(); mode++) {
            altered.getSnapshotsBuilder().setLimit(mode, 0);
        }
        assertThat(result(sent).summary().cutoff()).isGreaterThan(6 * Math.PI / 64);
        assertThat(result(altered.build()).summary().cutoff()).isCloseTo(3 * Math.PI / 64, within(1e-9));
    }

    @Test
    void theStepsFollowTheIteratesThatWereSent() {
        Event sent = afterFrames(5);
        long best = result(sent).summary().steps();
        Event.Builder altered = sent.toBuilder();
        List<Snapshots.Iterate.Builder> iterates = altered.getSnapshotsBuilder().getIteratesBuilderList();
        // The last now holds the answer, and is as good as any can be.
        iterates.get(iterates.size() - 1)
                .clearCoefficients()
                .addAllCoefficients(only(Topic.RESULTS, stage.process(sent, inOptimize))
                        .getSolution()
                        .getEstimate()
                        .getCoefficientsList());
        assertThat(best).isLessThan(1_000_000);
        assertThat(result(altered.build()).summary().steps()).isEqualTo(1_000_000_000);
    }

    @Test
    void aMeanOfFramesIsMarkedSoThatTheFirstReleaseRefusesIt() {
        assertThat(Chunks.of(iterate(STREAM, 0)).get(0).getSchemaVersion()).isEqualTo(1);
        assertThat(Chunks.of(iterate(STREAM, 1)).get(0).getSchemaVersion()).isEqualTo(2);
    }

    /** The memory comes back after so many more frames have left iterate. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 4})
    void whatAReleasedStreamLearnedCarriesOverWithEveryFrameUnderWay(int underWay) {
        List<double[]> expected = IntStream.range(0, 12)
                .mapToObj(frame -> result(iterate(STREAM, frame)).field().values())
                .toList();
        inIterate.values().clear();
        List<Event> answers = new ArrayList<>();
        for (int frame = 0; frame < expected.size(); frame++) {
            Event.Builder sent = iterate(RELEASED, frame).toBuilder();
            if (frame < 3) {
                sent.getSnapshotsBuilder().clearWantsMemory();
            }
            List<Outgoing> records = stage.process(sent.build(), inOptimize);
            FieldResult result =
                    (FieldResult) engines.result(only(Topic.RESULTS, records)).orElseThrow();
            assertThat(result.summary().frames()).isEqualTo(frame + 1);
            assertThat(result.field().values()).isEqualTo(expected.get(frame));
            boolean asked = frame >= 3 && frame <= 3 + underWay;
            assertThat(records).hasSize(asked ? 2 : 1);
            if (asked) {
                answers.add(only(Topic.FRAMES, records));
            }
            if (frame == 3 + underWay) {
                answers.forEach(answer -> new Handover(RELEASED, inIterate).receive(answer.getMemory()));
            }
        }
        assertThat(inOptimize.values()).isEmpty();
    }

    @Test
    void theChoiceOfPriorIsKeptUntilTheStreamIsDeleted() {
        StreamDefinition adapting = STREAM.toBuilder().removeOptions("prior").build();
        stage.process(iterate(adapting, 0), inOptimize);
        assertThat(inOptimize.values()).containsOnlyKeys("sharpening/one/first");
        stage.process(
                Event.newBuilder()
                        .setStream(adapting)
                        .setDeletion(Deletion.getDefaultInstance())
                        .build(),
                inOptimize);
        assertThat(inOptimize.values()).isEmpty();
    }

    @Test
    void aDeletedStreamLeavesNothing() {
        stage.process(iterate(RELEASED, 0), inOptimize);
        assertThat(inOptimize.values()).containsOnlyKeys("one/first");
        stage.process(
                Event.newBuilder()
                        .setStream(RELEASED)
                        .setDeletion(Deletion.getDefaultInstance())
                        .build(),
                inOptimize);
        assertThat(inOptimize.values()).isEmpty();
    }

    private Event afterFrames(int count) {
        return IntStream.range(0, count)
                .mapToObj(frame -> iterate(STREAM, frame))
                .toList()
                .get(count - 1);
    }

    private Event iterate(StreamDefinition stream, int frame) {
        Random noise = new Random(100L * frame);
        double[] values = IntStream.range(0, 64)
                .mapToDouble(x -> Math.exp(-Math.pow((x - 25) / 6.0, 2)) + 0.005 * noise.nextGaussian())
                .toArray();
        Event.Builder event =
                Event.newBuilder().setStream(stream).setFrame(Frame.newBuilder().setId("f" + frame));
        engines.of(stream).prepare(new Inputs.Fields(Map.of("later", Field.ofShape(values, 64))), event);
        return new Handover(stream, inIterate).iterate(engines.of(stream), event.build());
    }

    private FieldResult result(Event snapshots) {
        return (FieldResult) engines.result(only(Topic.RESULTS, stage.process(snapshots, inOptimize)))
                .orElseThrow();
    }

    private static Event only(Topic topic, List<Outgoing> records) {
        List<Outgoing> sent =
                records.stream().filter(record -> record.topic() == topic).toList();
        assertThat(sent).hasSize(1);
        try {
            return Event.parseFrom(Chunks.parse(sent.get(0).value()).getData());
        } catch (InvalidProtocolBufferException e) {
            throw new AssertionError(e);
        }
    }
}
