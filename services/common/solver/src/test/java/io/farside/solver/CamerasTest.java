package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.rms;
import static io.farside.solver.Fields.sample;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.internal.engine.FieldResult;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A camera's faults are planted in spots whose spreading is known exactly. */
class CamerasTest {
    private static final int COLUMNS = 32;
    private static final Layout IMAGE = cells(1, 24, COLUMNS);
    private static final int CENTRE = 12 * COLUMNS + 17;
    private static final double TIME = 1.5;
    private static final double NOISE = 0.2;
    private static final Field TRUTH = spot(IMAGE, 200, 5, 0);
    private static final Field LATER = noisy(spot(IMAGE, 200, 5, TIME), NOISE, 1);
    private static final double CLEAN_ERROR = error(back(LATER));

    private static Field spot(Layout layout, double height, double width, double time) {
        double spread = width * width + 4 * time;
        return sample(layout, x -> {
            double squares = Math.pow(x[0] - 17.5, 2) + (x.length > 1 ? Math.pow(x[1] - 12.5, 2) : 0);
            return height * Math.pow(width * width / spread, x.length / 2.0) * Math.exp(-squares / spread);
        });
    }

    private static FieldResult back(Field later) {
        return new Engines("backward-heat", "diffusivity=1 edges=insulated time=" + TIME, false)
                .solve(Map.of("later", later));
    }

    private static Field map(Field field, DoubleUnaryOperator change) {
        return new Field(
                field.layout(), Arrays.stream(field.values()).map(change).toArray());
    }

    private static Field marred(IntPredicate where, IntToDoubleFunction value) {
        double[] values = LATER.values().clone();
        Arrays.setAll(values, i -> where.test(i) ? value.applyAsDouble(i) : values[i]);
        return new Field(IMAGE, values);
    }

    private static IntPredicate secondPass(String pattern) {
        return i -> ((pattern.equals("columns") ? 0 : i / COLUMNS) + (pattern.equals("rows") ? 0 : i)) % 2 == 1;
    }

    private static double error(FieldResult result) {
        return rms(plus(result.field(), -1, TRUTH));
    }

    private static void assertHeld(FieldResult result, Field truth, int sample) {
        assertThat(Math.abs(result.field().values()[sample] - truth.values()[sample]))
                .isLessThan(3 * result.standardDeviation().values()[sample]);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0.95", "1, 0, 0.5", "1, 60, 0.6", "1, 60, 0.25", "-1, 60, 0.5"})
    void aClippedPeakHasAnHonestBandAndNoAllClear(int sign, double core, double share) {
        Field truth = map(plus(TRUTH, 1, spot(IMAGE, core, 2, 0)), value -> sign * value);
        Field later = plus(LATER, 1, spot(IMAGE, core, 2, TIME));
        double level = share * later.values()[CENTRE];

        FieldResult result = back(map(later, value -> sign * Math.min(value, level)));

        assertThat(result.warnings().get(0).code()).isEqualTo("saturated");
        assertThat(result.warnings().get(0).message()).contains(sign > 0 ? "at least" : "at most");
        assertHeld(result, truth, CENTRE);
        assertThat(result.standardDeviation().values()[0]).isLessThan(5);
        assertThat(result.blindness(Probe.parse("max", "", ""), 1e6, true)).isPresent();
        assertThat(result.blindness(Probe.parse("point", "17.5,12.5", ""), 1e6, true))
                .isPresent();
        assertThat(result.blindness(Probe.parse("point", "1,1", ""), 100, true)).isEmpty();
    }

    /** A scatter of 0 stands for two samples that are one step off. */
    @ParameterizedTest
    @CsvSource({"1, 0", "1, 0.005", "1, 0.05", "-1, 0.05"})
    void anUnevenClipIsFound(int sign, double scatter) {
        Field read = noisy(map(LATER, value -> sign * Math.min(Math.rint(100 * value) / 100, 100)), scatter, 9);
        read.values()[CENTRE] += 0.01;
        read.values()[CENTRE + 1] -= 0.01;
        FieldResult result = back(read);
        assertThat(Engines.codes(result)).contains("saturated");
        assertHeld(result, map(TRUTH, value -> sign * value), CENTRE);
    }

    @Test
    void aLineOfEightBitsIsClippedToo() {
        Layout line = cells(0.25, 140);
        FieldResult result =
                back(map(noisy(spot(line, 330, 5, TIME), 0.4, 2), value -> Math.min(Math.rint(value), 255)));
        assertThat(Engines.codes(result)).contains("saturated");
        assertHeld(result, spot(line, 330, 5, 0), 70);
    }

    /** Fine waves on its flanks leave a fit that forgets a wide top at once. */
    @Test
    void theFillingOfAWideTopStaysAboveTheClip() {
        Layout line = cells(0.5, 400);
        DoubleUnaryOperator fading = k -> Math.exp(-k * k * TIME);
        Field later = sample(
                line,
                x -> 50
                        - 30 * fading.applyAsDouble(Math.PI / 100) * Math.cos(Math.PI * x[0] / 100)
                        + 25 * fading.applyAsDouble(Math.PI / 10) * Math.cos(Math.PI * x[0] / 10));
        FieldResult result = back(map(noisy(later, NOISE, 3), value -> Math.min(value, 45)));
        assertThat(IntStream.range(150, 250)
                        .mapToDouble(i -> result.field().values()[i])
                        .min()
                        .orElseThrow())
                .isGreaterThan(40);
    }

    @ParameterizedTest
    @CsvSource({"0.2, 1e-9", "0.2, 0.1", "0.1, 1", "0, 1", "0, 1e-9"})
    void aTruePlateauIsNotSaturated(double noise, double quantum) {
        Field plateau = sample(IMAGE, x -> 20 + 50 * (1 - Math.tanh(Math.hypot(x[0] - 16, x[1] - 12) / 1.5 - 6)));
        Field read = map(noisy(plateau, noise, 4), value -> quantum * Math.rint(value / quantum));
        assertThat(Engines.codes(back(read))).doesNotContain("saturated", "telemetry-rows", "pass-stale");
    }

    @ParameterizedTest
    @ValueSource(strings = {"chessboard", "rows", "columns"})
    void twoPassesAreMended(String pattern) {
        IntPredicate second = secondPass(pattern);
        FieldResult offset = back(marred(i -> true, i -> LATER.values()[i] + (second.test(i) ? 1 : -1)));
        assertThat(Engines.codes(offset)).containsExactly("pass-offset");
        assertThat(offset.warnings().get(0).message()).contains(pattern);
        assertThat(error(offset)).isLessThan(1.1 * CLEAN_ERROR);

        FieldResult unread = back(marred(second, i -> -40));
        assertThat(Engines.codes(unread)).containsExactly("pass-unread");
        assertThat(error(unread)).isLessThan(2 * CLEAN_ERROR);

        Field hotter = noisy(spot(IMAGE, 260, 5, TIME), NOISE, 5);
        FieldResult stale = back(marred(second, i -> hotter.values()[i]));
        assertThat(Engines.codes(stale)).containsExactly("pass-stale");
        assertHeld(stale, TRUTH, CENTRE);
        assertHeld(stale, spot(IMAGE, 260, 5, 0), CENTRE);
    }

    @ParameterizedTest
    @CsvSource({"0, 1, Row 1 of", "22, 24, Rows 23 to 24 of"})
    void telemetryIsLeftOut(int first, int end, String named) {
        Random random = new Random(6);
        FieldResult result = back(marred(i -> i / COLUMNS >= first && i / COLUMNS < end, i -> random.nextInt(256)));
        assertThat(Engines.codes(result)).containsExactly("telemetry-rows");
        assertThat(result.warnings().get(0).message()).startsWith(named);
        assertThat(error(result)).isLessThan(1.5 * CLEAN_ERROR);
    }

    @Test
    void sharpAndRoughFieldsShowNoPattern() {
        Field bar = sample(IMAGE, x -> x[1] > 22 || Math.abs(x[1] - 9.5) < 0.1 ? 100 : 0);
        for (Field sharp : List.of(noisy(bar, NOISE, 7), noisy(TRUTH, 30, 8))) {
            FieldResult result = new Engines("backward-heat", "diffusivity=1 edges=insulated time=0.01", false)
                    .solve(Map.of("later", sharp));
            assertThat(Engines.codes(result)).noneMatch(code -> code.matches("pass-.*|telemetry-rows|saturated"));
        }
    }
}
