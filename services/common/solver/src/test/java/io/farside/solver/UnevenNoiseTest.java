package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.codes;
import static io.farside.solver.Fields.coverage;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.scattered;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.spots;
import static io.farside.solver.Fields.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.solver.internal.engine.FieldResult;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Readings whose noise differs, of spots whose spreading is known exactly. */
class UnevenNoiseTest {
    private static final double TIME = 0.002;
    private static final String HEAT = "diffusivity=1 time=" + TIME;
    private static final Layout PLATE = cells(1.0 / 32, 32, 32);

    private static Field read(Field sd, long seed) {
        Random random = new Random(seed);
        double[] values = sample(sd.layout(), spots(TIME)).values();
        Arrays.setAll(values, i -> values[i] + sd.values()[i] * random.nextGaussian());
        return new Field(sd.layout(), values);
    }

    private static Field twoKinds(Layout layout, double poor) {
        Random random = new Random(1);
        return sample(layout, x -> random.nextBoolean() ? 0.002 : poor);
    }

    @ParameterizedTest
    @CsvSource({"false, 0.1", "false, 1000", "true, 0.1"})
    void goodSensorsOutweighPoorOnes(boolean points, double poor) {
        Field sd = twoKinds(points ? scattered(2, 300, 2) : PLATE, poor);
        Field later = read(sd, 3);
        Field truth = sample(sd.layout(), spots(0));
        Solver solver = solver("backward-heat", HEAT);

        Solution weighted = solver.solve(Map.of("later", later, "sd", sd));

        assertThat(error(weighted.field(), truth))
                .isLessThan(0.5 * error(solver.solve(Map.of("later", later)).field(), truth));
        assertThat(coverage(weighted, truth)).isGreaterThan(0.85);
        assertThat(codes(weighted)).isEmpty();
    }

    @Test
    void oneSdForAllIsAStatedNoise() {
        Field sd = sample(PLATE, x -> 0.01);
        Field later = read(sd, 4);
        Solver solver = solver("backward-heat", HEAT);
        assertThat(solver.solve(Map.of("later", later, "sd", sd)).field().values())
                .isEqualTo(solver("backward-heat", HEAT + " noise=0.01")
                        .solve(Map.of("later", later))
                        .field()
                        .values());
        assertThat(codes(solver.solve(Map.of("later", later, "sd", times(0.1, sd)))))
                .contains("noise-understated");
        assertThat(codes(solver.solve(Map.of("later", later, "sd", times(20, sd)))))
                .contains("noise-overstated");
        assertThat(codes(solver.solve(Map.of("later", later, "sd", times(2, sd)))))
                .doesNotContain("noise-overstated");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1, Double.NaN})
    void aBadSdIsNamedByItsPlace(double bad) {
        Field sd = twoKinds(PLATE, 0.1);
        Field later = read(sd, 5);
        sd.values()[34] = bad;
        assertThatThrownBy(() -> solver("backward-heat", HEAT).solve(Map.of("later", later, "sd", sd)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("sd must be greater than zero")
                .hasMessageContaining("x = 0.078125 m, y = 0.046875 m, where the reading is " + later.values()[34]);
    }

    @ParameterizedTest
    @CsvSource({"sd, -1", "height, Infinity", "height, 1e35"})
    void aSurveyNamesABadReadingByItsCoordinates(String input, double bad) {
        Layout points = scattered(2, 30, 8);
        System.arraycopy(new double[] {0.25, 0.75}, 0, ((Layout.Points) points).coordinates(), 10, 2);
        Map<String, Field> inputs =
                Map.of("value", sample(points, x -> 7), "height", sample(points, x -> 1), "sd", sample(points, x -> 1));
        inputs.get(input).values()[5] = bad;
        assertThatThrownBy(() -> new Engines("cauchy", "decaying=true toHeight=2", false).solve(inputs))
                .hasMessageStartingWith(input)
                .hasMessageContaining("x = 0.25 m, y = 0.75 m, where the reading is 7.0");
    }

    @Test
    void photonNoiseIsFoundAndEvenNoiseIsNot() {
        Field clean = sample(PLATE, spots(TIME));
        Field sd = new Field(
                PLATE,
                Arrays.stream(clean.values())
                        .map(level -> Math.sqrt((level + 0.01) / 2000))
                        .toArray());
        Solver solver = solver("backward-heat", HEAT);

        Solution counts = solver.solve(Map.of("later", read(sd, 6)));

        assertThat(counts.summary().inputs().get(0).noiseKind()).isEqualTo("uneven");
        assertThat(coverage(counts, sample(PLATE, spots(0)))).isGreaterThan(0.85);
        assertThat(codes(counts)).isEmpty();
        for (double noise : new double[] {1e-2, 1e-6}) {
            assertThat(solver.solve(Map.of("later", noisy(clean, noise, 7)))
                            .summary()
                            .inputs()
                            .get(0)
                            .noiseKind())
                    .isNotEqualTo("uneven");
        }
    }

    @Test
    void aStreamAveragesWeightedFrames() {
        Field sd = twoKinds(PLATE, 0.1);
        Field truth = sample(PLATE, spots(0));
        Engines stream = new Engines("backward-heat", HEAT, true);
        FieldResult first = stream.solve(Map.of("later", read(sd, 0), "sd", sd));
        FieldResult last = first;
        for (int frame = 1; frame < 10; frame++) {
            last = stream.solve(Map.of("later", read(sd, frame), "sd", sd));
        }
        assertThat(last.summary().frames()).isEqualTo(10);
        assertThat(error(last.field(), truth)).isLessThan(0.8 * error(first.field(), truth));
    }
}
