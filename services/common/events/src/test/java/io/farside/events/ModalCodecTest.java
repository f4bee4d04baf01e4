package io.farside.events;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.MessageLite;
import io.farside.events.v1.Event;
import io.farside.solver.Field;
import io.farside.solver.Layout;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.ModalEngine;
import io.farside.solver.internal.modal.estimate.ModalSolution;
import io.farside.solver.internal.modal.frame.PreparedFrame;
import io.farside.solver.internal.modal.iterate.IteratedFrame;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stream whose every stage and memory pass through Protobuf gets the very same results as one whose do not. */
class ModalCodecTest {
    private static final ModalCodec CODEC = new ModalCodec(ShapeStore.NONE);

    private static ModalEngine engine(String problem, Map<String, String> options) {
        return (ModalEngine) Problems.named(problem).engine().create(options, true, ShapeStore.NONE);
    }

    private static <T, M extends MessageLite> void store(EngineCodec.Stored<T, M> stored, StreamState state) {
        state.get(stored.slot())
                .map(stored.encode())
                .map(stored.decode())
                .ifPresent(value -> state.put(stored.slot(), value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            backward-heat | false | diffusivity=1 time=0.002 spacing=0.05 edges=fixed:1 samples=nodes method=iterate
            backward-heat | true  | diffusivity=1 time=0.002 grid=0.2:0.8:9 min=0
            cauchy        | false | layer=0.01:9,0.05:1 outerRadius=0.2 spacing=0.05 edges=convective:2 convection=5 ambient=0
            wave          | false | speed=1 time=0.1 spacing=0.05,0.07 edges=periodic,open
            cauchy        | false | depth=0.1 spacing=0.05 want=gradient edges=insulated noise=0.01 bound=900 smoothness=1
            cauchy        | false | depth=0.1 conductivity=2+-20% measuredFlux=true spacing=0.05
            cauchy        | false | layer=0.05:1 spacing=0.05 edges=fixed:1+-0.1,open convection=5 ambient=0 doubt=typical
            backward-heat | false | diffusivity=1 time=0.002 spacing=0.05 sd=uneven
            backward-heat | false | diffusivity=1 time=0.004 spacing=0.05 sd=clipped
            """)
    void nothingIsLost(String problem, boolean scattered, String written) {
        Map<String, String> options = new HashMap<>();
        Arrays.stream(written.split(" "))
                .map(option -> option.split("="))
                .forEach(pair -> options.put(pair[0], pair[1]));
        String sd = options.remove("sd");
        ModalEngine engine = engine(problem, options);
        Random random = new Random(1);
        double[] places = random.doubles(120).toArray();
        Layout layout = scattered ? new Layout.Points(1, places) : Layout.Grid.ofShape(10, 12);
        StreamState direct = StreamState.empty();
        StreamState carried = StreamState.empty();
        for (int frame = 0; frame < 3; frame++) {
            Map<String, Field> inputs = new HashMap<>();
            for (String name : engine.needs().required()) {
                double[] values = new double[120];
                Arrays.setAll(
                        values,
                        i -> 1
                                + Math.sin(scattered ? 6 * places[i] : i % 12 * Math.PI / 11)
                                + 0.01 * random.nextGaussian());
                values[40] = frame == 1 ? Double.NaN : values[40];
                Arrays.setAll(values, i -> "clipped".equals(sd) ? Math.min(values[i], 1.8) : values[i]);
                inputs.put(name, new Field(layout, values));
            }
            if (sd != null) {
                inputs.put(
                        "sd",
                        new Field(
                                layout,
                                Arrays.stream(places).map(u -> 0.01 + 0.05 * u).toArray()));
            }
            PreparedFrame prepared = engine.prepare(new Inputs.Fields(inputs));
            PreparedFrame sent = CODEC.readPrepared(
                            CODEC.writePrepared(prepared, Event.newBuilder()).build())
                    .orElseThrow();
            assertThat(sent).usingRecursiveComparison().isEqualTo(prepared);
            ModalSolution expected = engine.conclude(engine.iterate(prepared, direct), StreamState.empty());
            IteratedFrame snapshots = CODEC.readIterated(
                            CODEC.writeIterated(engine.iterate(sent, carried), Event.newBuilder())
                                    .build())
                    .orElseThrow();
            CODEC.state().forEach(stored -> store(stored, carried));
            assertThat(carried.changes())
                    .hasSize(written.contains("measuredFlux") ? 4 : "clipped".equals(sd) ? 1 : 3)
                    .usingRecursiveComparison()
                    .isEqualTo(direct.changes());
            ModalSolution solution = CODEC.readResult(
                            CODEC.writeResult(engine.conclude(snapshots, StreamState.empty()), Event.newBuilder())
                                    .build())
                    .orElseThrow();
            assertThat(solution).usingRecursiveComparison().isEqualTo(expected);
            assertThat(solution.field().values()).isEqualTo(expected.field().values());
        }
    }

    @Test
    void aSharpenedResultAndItsStandingPriorAreCarriedWhole() {
        ModalEngine engine = engine("backward-heat", Map.of("diffusivity", "1", "time", "2", "spacing", "1"));
        Random random = new Random(2);
        double[] values = new double[32 * 32];
        Arrays.setAll(
                values,
                i -> Math.exp(-Math.pow(Math.hypot(i % 32 - 12, Math.floorDiv(i, 32) - 17), 2) / 10)
                        + 0.002 * random.nextGaussian());
        Inputs inputs = new Inputs.Fields(Map.of("later", Field.ofShape(values, 32, 32)));
        StreamState state = StreamState.empty();
        ModalSolution solution = engine.conclude(engine.iterate(engine.prepare(inputs), StreamState.empty()), state);
        assertThat(solution.summary().prior()).isEqualTo("local");
        assertThat(CODEC.readResult(
                                CODEC.writeResult(solution, Event.newBuilder()).build())
                        .orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(solution);
        Map<StreamState.Slot<?>, Object> before = Map.copyOf(state.changes());
        CODEC.state().forEach(stored -> store(stored, state));
        assertThat(state.changes()).hasSize(1).usingRecursiveComparison().isEqualTo(before);
    }

    @Test
    void meansThatWereStoredWithTheirWeightsGetTheirCovariances() {
        ModalEngine engine = engine("backward-heat", Map.of("diffusivity", "1", "time", "1", "spacing", "1"));
        Field field = Field.ofShape(new Random(1).doubles(20).toArray(), 20);
        StreamState state = StreamState.empty();
        engine.iterate(engine.prepare(new Inputs.Fields(Map.of("later", field))), state);
        var stored = MemoryMessages.encode(state.get(ModalEngine.MEMORY).orElseThrow()).toBuilder();
        List<List<Double>> weights = List.of(List.of(1.0), List.of(0.5, 0.5), List.of(0.5, 0.25, 0.25));
        for (int place = 0; place < 3; place++) {
            stored.getMeansBuilder(place).clearFrames().clearCovariances().addAllWeights(weights.get(place));
        }

        var longest =
                MemoryMessages.decode(stored.build(), ShapeStore.NONE).means().get(2);

        assertThat(longest.frames()).isEqualTo(3);
        assertThat(longest.covariances()).containsExactly(0.5, 0.375, 0.375);
    }
}
