package io.farside.events;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.events.v1.Event;
import io.farside.solver.Field;
import io.farside.solver.Probe;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.PotentialEngine;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.StreamState;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PotentialCodecTest {
    private static final PotentialCodec CODEC = new PotentialCodec(new ModalCodec(ShapeStore.NONE));

    /** A map is a survey, and a single row is solved on modes. */
    @ParameterizedTest
    @CsvSource({"10,SURVEY_FIELD", "1,SOLUTION"})
    void nothingIsLost(int rows, Event.BodyCase body) {
        PotentialEngine engine = (PotentialEngine) Problems.named("cauchy")
                .engine()
                .create(Map.of("decaying", "true", "depth", "1+-10%", "spacing", "1"), false, ShapeStore.NONE);
        Random random = new Random(1);
        double[] values = new double[120];
        Arrays.setAll(values, i -> Math.sin(i % 12 / 3.0) * Math.cos(i / 40.0) + i % 2 + 0.01 * random.nextGaussian());
        Inputs inputs = new Inputs.Fields(Map.of("value", Field.ofShape(values, rows, 120 / rows)));

        Event frame =
                CODEC.writePrepared(engine.prepare(inputs), Event.newBuilder()).build();
        Event iterated = CODEC.writeIterated(
                        engine.iterate(CODEC.readPrepared(frame).orElseThrow(), StreamState.empty()), frame.toBuilder())
                .build();
        Event result = CODEC.writeResult(
                        engine.conclude(CODEC.readIterated(iterated).orElseThrow(), StreamState.empty()),
                        iterated.toBuilder())
                .build();

        FieldResult direct = engine.solve(inputs);
        FieldResult stored = CODEC.readResult(result).orElseThrow();
        assertThat(result.getBodyCase()).isEqualTo(body);
        assertThat(stored.field().values()).isEqualTo(direct.field().values());
        assertThat(stored.standardDeviation().values())
                .isEqualTo(direct.standardDeviation().values());
        assertThat(stored.describe()).isEqualTo(direct.describe());
        Probe mean = Probe.parse("mean", "", "");
        assertThat(stored.read(mean)).isEqualTo(direct.read(mean));
    }
}
