package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.codes;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.rms;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.spots;
import static io.farside.solver.Fields.times;
import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Noise of each kind, faulty samples and wrong settings: what is found, and what is warned of. */
class ImperfectDataTest {
    private static final int WIDTH = 48;
    private static final Layout PLATE = cells(1.0 / WIDTH, 40, WIDTH);
    private static final Field TRUTH = sample(PLATE, spots(0));
    private static final Field CLEAN = sample(PLATE, spots(0.002));
    private static final Field NOTHING = times(0, CLEAN);

    private static Solution back(Field later, String options) {
        return solver("backward-heat", "diffusivity=1 time=0.002 " + options).solve(Map.of("later", later));
    }

    private static Field noise(String kind) {
        double[] white = noisy(sample(cells(1, 50, 60), x -> 0), 1, 1).values();
        double[] noise = new double[PLATE.size()];
        Arrays.setAll(noise, i -> {
            int at = (i / WIDTH + 2) * 60 + i % WIDTH + 2;
            double blurred = 0;
            for (int j = 0; j < 9; j++) {
                blurred += white[at + (j / 3 - 1) * 60 + j % 3 - 1] * (j / 3 == 1 ? 2 : 1) * (j % 3 == 1 ? 2 : 1);
            }
            return switch (kind) {
                case "white" -> white[at];
                case "striped" -> white[at] + white[i % WIDTH];
                case "correlated" -> blurred;
                default -> Math.rint(CLEAN.values()[i] * 200) / 200 - CLEAN.values()[i];
            };
        });
        Field field = new Field(PLATE, noise);
        return kind.equals("quantised") ? field : times(0.002 / rms(field), field);
    }

    @ParameterizedTest
    @ValueSource(strings = {"white", "correlated", "striped", "quantised"})
    void theKindAndLevelOfNoiseAreFound(String kind) {
        Solution solution = back(plus(CLEAN, 1, noise(kind)), "");
        assertThat(solution.summary().inputs().get(0).noiseKind()).isEqualTo(kind);
        assertThat(solution.summary().noise()).isCloseTo(rms(noise(kind)), withinPercentage(30));
        assertThat(error(solution.field(), TRUTH)).isLessThan(0.05);
        assertThat(codes(solution)).isEmpty();
    }

    @Test
    void dataWithoutNoiseIsSolvedFarBetter() {
        Solution solution = back(CLEAN, "");
        assertThat(solution.summary().inputs().get(0).noiseKind()).isEqualTo("none");
        assertThat(error(solution.field(), TRUTH)).isLessThan(0.003);
        assertThat(solution.summary().resolution())
                .isLessThan(back(noisy(CLEAN, 0.01, 2), "").summary().resolution());
    }

    @Test
    void eachInputHasItsOwnNoise() {
        Field mode = sample(PLATE, x -> Math.cos(2 * PI * x[0]));
        Summary summary = solver("cauchy", "depth=0.1 edges=insulated")
                .solve(Map.of("value", noisy(mode, 0.002, 3), "gradient", noisy(mode, 0.05, 4)))
                .summary();
        assertThat(summary.inputs().get(0).noise()).isCloseTo(0.002, withinPercentage(15));
        assertThat(summary.inputs().get(1).noise()).isCloseTo(0.05, withinPercentage(15));
    }

    @Test
    void spikesAndStuckPatchesAreLeftOutAndNamed() {
        Field later = noisy(CLEAN, 0.002, 5);
        later.values()[3 * WIDTH + 9] = 1e30;
        later.values()[17 * WIDTH + 14] = 0;
        later.values()[PLATE.size() - 1] = -4;
        for (int i = 0; i < 20; i++) {
            later.values()[(30 + i / 5) * WIDTH + 8 + i % 5] = -9999;
        }
        Solution solution = back(later, "");
        assertThat(error(solution.field(), TRUTH)).isLessThan(0.04);
        assertThat(solution.summary().inputs().get(0).dropped()).isEqualTo(23);
        assertThat(solution.summary().warnings()).singleElement().satisfies(warning -> {
            assertThat(warning.code()).isEqualTo("samples-dropped");
            assertThat(warning.message()).contains("row 4, column 10");
        });
        assertThat(back(later, "smoothing=none").summary().inputs().get(0).dropped())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.5, 0.8, 1.2})
    void aPointSourceIsNoSpike(double width) {
        Field later = sample(
                cells(1, 30, 30),
                x -> Math.exp(-(Math.pow(x[0] - 12.5, 2) + Math.pow(x[1] - 17.6, 2)) / (2 * width * width)));
        Solution solution = solver("backward-heat", "diffusivity=1 edges=insulated time=" + width * width / 2)
                .solve(Map.of("later", noisy(later, 1e-3, 6)));
        assertThat(solution.summary().inputs().get(0).dropped()).isZero();
        assertThat(solution.field().values()[17 * 30 + 12]).isGreaterThan(0.9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"edges=insulated", "edges=fixed:0", "edges=periodic"})
    void wrongEdgesAreWarnedOfAndDoNotBlowUp(String edges) {
        Solution solution = back(noisy(CLEAN, 0.001, 7), edges);
        assertThat(codes(solution)).contains("model-mismatch");
        assertThat(error(solution.field(), TRUTH)).isLessThan(0.6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"open", "insulated", "fixed:0"})
    void hopelessDataIsWarnedOf(String edges) {
        Solution tooDeep =
                solver("cauchy", "depth=40 insulated edges=" + edges).solve(Map.of("value", noisy(CLEAN, 0.002, 8)));
        assertThat(codes(tooDeep)).contains("uninformative");
        assertThat(rms(tooDeep.field())).isLessThan(rms(CLEAN));
        Solution onlyNoise = back(noisy(NOTHING, 1, 9), "edges=" + edges);
        assertThat(codes(onlyNoise)).containsExactly("uninformative");
        assertThat(rms(onlyNoise.field())).isLessThan(0.2);
    }

    @Test
    void aSaturatedPeakIsFilledInFromItsFlanks() {
        Field clipped = new Field(
                PLATE,
                Arrays.stream(noisy(CLEAN, 0.001, 16).values())
                        .map(v -> Math.min(v, 0.55))
                        .toArray());
        Solution solution = back(clipped, "");
        assertThat(codes(solution)).containsExactly("saturated", "samples-dropped");
        assertThat(error(solution.field(), TRUTH)).isLessThan(0.04);
    }

    @Test
    void aUniformFieldIsAnAnswer() {
        Field uniform = sample(PLATE, x -> 21);
        Solution solution = back(noisy(uniform, 0.1, 10), "");
        assertThat(error(solution.field(), uniform)).isLessThan(1e-3);
        assertThat(codes(solution)).isEmpty();
    }

    @Test
    void resonantModesAreWarnedOf() {
        Layout string = cells(0.01, 100);
        Field third = sample(string, x -> Math.sin(3 * PI * x[0]));
        for (double time : new double[] {0.5, 0.11}) {
            Field second = noisy(times(Math.sin(3 * PI * time) / (3 * PI), third), 1e-4, 11);
            Solution solution = solver("wave", "speed=1 edges=fixed:0 time=" + time)
                    .solve(Map.of("first", noisy(times(0, third), 1e-4, 12), "second", second));
            assertThat(codes(solution).contains("resonance")).isEqualTo(time == 0.5);
            assertThat(error(solution.field(), third)).isLessThan(0.01);
        }
    }

    @Test
    void understatedNoiseIsWarnedOfAndOverruled() {
        Solution solution = back(noisy(CLEAN, 0.002, 13), "noise=0.0001");
        assertThat(codes(solution)).containsExactly("noise-understated");
        assertThat(error(solution.field(), TRUTH)).isLessThan(0.04);
    }

    @Test
    void aBoundHoldsAndSharpensTheResult() {
        Layout line = cells(0.005, 200);
        Field truth = sample(line, x -> Math.exp(-Math.pow(x[0] - 0.4, 2) / 0.001));
        Field later = noisy(sample(line, x -> Math.exp(-Math.pow(x[0] - 0.4, 2) / 0.009) / 3), 0.003, 14);
        Field free = back(later, "edges=insulated").field();
        Field clipped = new Field(
                line, Arrays.stream(free.values()).map(v -> Math.max(v, 0)).toArray());
        Solution bounded = back(later, "edges=insulated min=0");
        assertThat(Arrays.stream(bounded.field().values()).min().orElseThrow()).isGreaterThanOrEqualTo(0);
        assertThat(error(bounded.field(), truth)).isLessThan(0.8 * error(clipped, truth));
        assertThat(codes(bounded)).isEmpty();
        assertThat(codes(back(later, "edges=insulated max=0.1"))).containsExactly("bounds-conflict");
    }

    @Test
    void noSampleIsDroppedFromCleanFrames() {
        Random random = new Random(15);
        for (int frame = 0; frame < 20; frame++) {
            Layout layout = frame % 2 == 0 ? cells(0.01, 100) : Fields.scattered(1, 40, frame);
            Field later = noisy(sample(layout, spots(0.002)), Math.pow(10, -1 - 4 * random.nextDouble()), frame);
            assertThat(codes(back(later, ""))).isEmpty();
        }
    }
}
