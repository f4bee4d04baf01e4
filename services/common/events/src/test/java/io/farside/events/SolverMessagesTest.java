package io.farside.events;

import static io.farside.events.SolverMessages.decode;
import static io.farside.events.SolverMessages.encode;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import io.farside.solver.Learned;
import io.farside.solver.Memory;
import io.farside.solver.Settings;
import io.farside.solver.ShapeStore;
import io.farside.solver.Solution;
import io.farside.solver.Solver;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.learn.StreamFit;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.smooth.Smoothing;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stream whose every stage and memory pass through Protobuf gets the very same results as one whose do not. */
class SolverMessagesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            backward-heat | false | diffusivity=1 time=0.002 spacing=0.05 edges=fixed:1 samples=nodes method=iterate
            backward-heat | true  | diffusivity=1 time=0.002 grid=0.2:0.8:9 min=0
            cauchy        | false | layer=0.01:9,0.05:1 outerRadius=0.2 spacing=0.05 edges=convective:2 convection=5 ambient=0
            wave          | false | speed=1 time=0.1 spacing=0.05,0.07 edges=periodic,open
            cauchy        | false | depth=0.1 spacing=0.05 want=gradient edges=insulated noise=0.01 bound=900 smoothness=1
            """)
    void nothingIsLost(String problem, boolean scattered, String written) {
        Map<String, String> options = new HashMap<>();
        Arrays.stream(written.split(" "))
                .map(option -> option.split("="))
                .forEach(pair -> options.put(pair[0], pair[1]));
        Settings settings = Settings.parse(problem, options);
        Solver solver = Solver.of(settings);
        Random random = new Random(1);
        double[] places = random.doubles(120).toArray();
        Layout layout = scattered ? new Layout.Points(1, places) : Layout.Grid.ofShape(10, 12);
        Memory direct = null;
        Memory carried = null;
        Setup setup = Setup.parse(problem, options);
        StreamFit fit = null;
        for (int frame = 0; frame < 3; frame++) {
            Map<String, Field> inputs = new HashMap<>();
            for (String name : settings.requiredInputs()) {
                double[] values = new double[120];
                Arrays.setAll(
                        values,
                        i -> 1
                                + Math.sin(scattered ? 6 * places[i] : i % 12 * Math.PI / 11)
                                + 0.01 * random.nextGaussian());
                values[40] = frame == 1 ? Double.NaN : values[40];
                inputs.put(name, new Field(layout, values));
            }
            Learned expected = solver.learn(solver.iterate(solver.smooth(inputs)), direct);
            Learned actual =
                    solver.learn(decode(encode(solver.iterate(decode(encode(solver.smooth(inputs)))))), carried);
            ProjectedFrame observation =
                    Smoothing.start(setup, inputs, ShapeStore.NONE).forStream().orElseThrow();
            assertThat(StreamFitMessages.decode(StreamFitMessages.encode(observation)))
                    .usingRecursiveComparison()
                    .isEqualTo(observation);
            fit = StreamFit.of(setup, observation, fit == null ? null : fit.standing(), StreamFit.Age.NEW);
            assertThat(StreamFitMessages.decode(StreamFitMessages.encode(fit.standing())))
                    .usingRecursiveComparison()
                    .isEqualTo(fit.standing());
            direct = expected.memory();
            carried = decode(encode(actual.memory()));
            Solution solution = decode(encode(actual.solution()));
            assertThat(solution).usingRecursiveComparison().isEqualTo(expected.solution());
            assertThat(solution.field().values())
                    .isEqualTo(expected.solution().field().values());
        }
    }

    @Test
    void meansThatWereStoredWithTheirWeightsGetTheirCovariances() {
        Solver solver =
                Solver.of(Settings.parse("backward-heat", Map.of("diffusivity", "1", "time", "1", "spacing", "1")));
        Field field = Field.ofShape(new Random(1).doubles(20).toArray(), 20);
        var stored =
                encode(solver.learn(solver.iterate(solver.smooth(Map.of("later", field))), null)
                                .memory())
                        .toBuilder();
        List<List<Double>> weights = List.of(List.of(1.0), List.of(0.5, 0.5), List.of(0.5, 0.25, 0.25));
        for (int place = 0; place < 3; place++) {
            stored.getMeansBuilder(place).clearFrames().clearCovariances().addAllWeights(weights.get(place));
        }

        var longest = decode(stored.build()).means().get(2);

        assertThat(longest.frames()).isEqualTo(3);
        assertThat(longest.covariances()).containsExactly(0.5, 0.375, 0.375);
    }
}
