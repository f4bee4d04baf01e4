package io.farside.solver.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.ShapeStore;
import io.farside.solver.Warning;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.Inputs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the fields of buried masses, on a grid of 16 by 16 stations 50 m apart. */
class SurveyTest {
    private static final int SIDE = 16;
    private static final Layout GRID = Layout.Grid.ofShape(SIDE, SIDE);

    /** Each one's peak, x, y and depth. The last lies outside the window. */
    private static final double[][] MASSES = {{100, 250, 300, 200}, {-70, 550, 500, 160}, {150, 950, 100, 300}};

    private final Random random = new Random(1);

    private static double anomaly(double x, double y, double height) {
        return Arrays.stream(MASSES)
                .mapToDouble(mass -> mass[0]
                        * mass[3]
                        * mass[3]
                        * (height + mass[3])
                        / Math.pow(Math.hypot(Math.hypot(x - mass[1], y - mass[2]), height + mass[3]), 3))
                .sum();
    }

    private static double anomaly(int station, double height) {
        int row = station / SIDE;
        return anomaly(50.0 * (station % SIDE), 50.0 * row, height);
    }

    private static Field field(IntToDoubleFunction at) {
        return new Field(GRID, IntStream.range(0, GRID.size()).mapToDouble(at).toArray());
    }

    private Field readings(double height) {
        return field(i -> anomaly(i, height) + 0.1 * random.nextGaussian());
    }

    private static FieldResult solve(String written, Map<String, Field> inputs) {
        Map<String, String> options = new HashMap<>(Map.of("decaying", "true", "spacing", "50"));
        Arrays.stream(written.split(" "))
                .map(option -> option.split("="))
                .forEach(pair -> options.put(pair[0], pair[1]));
        return (FieldResult) Problems.named("cauchy")
                .engine()
                .create(options, false, ShapeStore.NONE)
                .solve(new Inputs.Fields(inputs));
    }

    private static void assertNear(FieldResult result, IntToDoubleFunction truth, double mostError) {
        double[] values = result.field().values();
        double[] band = result.standardDeviation().values();
        double[] errors = IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] - truth.applyAsDouble(i))
                .toArray();
        assertThat(Math.sqrt(Arrays.stream(errors)
                        .map(error -> error * error)
                        .average()
                        .orElseThrow()))
                .isLessThan(mostError);
        assertThat(result.summary().uncertainty()).isLessThan(2 * mostError);
        assertThat(IntStream.range(0, values.length)
                        .filter(i -> Math.abs(errors[i]) <= 2.5 * band[i])
                        .count())
                .isGreaterThan(values.length * 85L / 100);
    }

    @Test
    void aSmallWindowHasItsBandItsProbesAndNoWarning() {
        FieldResult result = solve("depth=80", Map.of("value", readings(80)));
        assertNear(result, i -> anomaly(i, 0), 1.5);
        assertThat(result.warnings()).isEmpty();
        Reading mean = result.read(Probe.parse("mean", "", ""));
        assertThat(mean.value())
                .isCloseTo(
                        Arrays.stream(field(i -> anomaly(i, 0)).values())
                                .average()
                                .orElseThrow(),
                        within(3 * mean.standardDeviation()));
        assertThat(mean.standardDeviation()).isLessThan(result.summary().uncertainty() * 0.8);
    }

    @Test
    void linesAndSpikesAreTakenOutAndWarnedOf() {
        double[] offsets = random.doubles(SIDE, -2, 2).toArray();
        Field value = field(
                i -> 50_000 + anomaly(i, 80) + 0.1 * random.nextGaussian() + offsets[i % SIDE] + 6 * (i % 2 - 0.5));
        value.values()[100] = 0;
        FieldResult result = solve("depth=80", Map.of("value", value));
        assertNear(result, i -> 50_000 + anomaly(i, 0), 5);
        assertThat(result.warnings()).extracting(Warning::code).containsExactly("line-errors", "samples-dropped");
        assertThat(result.budget().shares()).extracting(Budget.Share::source).contains("line-errors");
    }

    /** A dipole 30 m below the level, which is about 300 on the level and 2.4 at 120 m above it. */
    private static double lone(int station, double height) {
        int row = station / SIDE;
        double above = height + 30;
        double distance = Math.hypot(Math.hypot(50.0 * (station % SIDE) - 150, 50.0 * row - 600), above);
        return 4e6 * (3 * Math.pow(above / distance, 2) - 1) / Math.pow(distance, 3);
    }

    @Test
    void aLoneShallowSourceWidensTheBandWhereItLies() {
        Field value = field(i -> anomaly(i, 120) + lone(i, 120) + 0.1 * random.nextGaussian());
        FieldResult result = solve("depth=120", Map.of("value", value));
        int peak = 12 * SIDE + 3;
        double[] band = result.standardDeviation().values();
        assertThat(result.field().values()[peak]).isCloseTo(anomaly(peak, 0) + lone(peak, 0), within(3 * band[peak]));
        assertThat(band[3 * SIDE + 12]).isLessThan(band[peak] / 10);
        assertThat(result.warnings())
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("x = 150, y = 600 m");
    }

    @Test
    void readingsWithoutAHeightAreWarnedOf() {
        Field height = field(i -> i % 100 == 7 ? Double.NaN : 80);
        assertThat(solve("toHeight=0", Map.of("value", readings(80), "height", height))
                        .warnings())
                .extracting(Warning::message)
                .singleElement()
                .asString()
                .contains("without a height were left out: 3");
    }

    @Test
    void aRidgeAlongTheLinesIsNotTakenForTheirOffsets() {
        double k = Math.PI / 170;
        Field value = field(i -> 100 * Math.cos(50 * k * (i % SIDE)) * Math.exp(-60 * k) + 0.1 * random.nextGaussian());
        assertNear(solve("depth=60", Map.of("value", value)), i -> 100 * Math.cos(50 * k * (i % SIDE)), 3);
    }

    @ParameterizedTest
    @CsvSource({"0,1.5", "200,0.6"})
    void unevenHeightsAreContinuedDownAndUp(double level, double mostError) {
        Field height = field(i -> 80 + 30 * Math.sin(i));
        Field sd = field(i -> i % 3 == 0 ? 5 : 0.1);
        Field value = field(i -> anomaly(i, height.values()[i]) + sd.values()[i] * random.nextGaussian());
        FieldResult result = solve("toHeight=" + level, Map.of("value", value, "height", height, "sd", sd));
        assertNear(result, i -> anomaly(i, level), mostError);
    }

    @Test
    void aDoubtfulDepthWidensTheBandOfAGradientOnItsOwnGrid() {
        FieldResult result =
                solve("depth=40+-15 want=gradient grid=100:600:6,300:300:1", Map.of("value", readings(40)));
        assertNear(result, i -> anomaly(100 + 100 * i, 300, -0.5) - anomaly(100 + 100 * i, 300, 0.5), 0.1);
        assertThat(result.budget().shares().get(0).source()).isEqualTo("depth");
    }

    @Test
    void aLargeSurveyIsSolvedInTiles() {
        double[] places = random.doubles(2 * 2400, 0, 750).toArray();
        double[] x = IntStream.range(0, 2400).mapToDouble(i -> places[2 * i]).toArray();
        double[] y =
                IntStream.range(0, 2400).mapToDouble(i -> places[2 * i + 1]).toArray();
        double[] values = IntStream.range(0, 2400)
                .mapToDouble(i -> anomaly(x[i], y[i], 50) + 0.1 * random.nextGaussian())
                .toArray();
        double[] noise = new double[2400];
        Arrays.fill(noise, 1);
        Stations stations = new Stations(x, y, new double[2400], values, noise, List.of(), false);
        Survey survey = new Survey(stations, 0, 1, 0, new Layout.Points(2, places), -50, false, 0, List.of());
        Model model = new Model(List.of(Term.of(Term.Kind.NOISE, 0, 0.01, 0), Term.of(Term.Kind.SOURCES, 1, 900, 220)));
        double[] found = new Continuation(new FittedSurvey(survey, model, List.of(), new double[0]))
                .run(share -> {})
                .values();
        assertThat(IntStream.range(0, 2400)
                        .mapToDouble(i -> Math.abs(found[i] - anomaly(x[i], y[i], 0)))
                        .average()
                        .orElseThrow())
                .isLessThan(0.4);
    }

    @ParameterizedTest
    @CsvSource({"prior=uniform", "steps=3", "edges=insulated", "smoothing=100"})
    void theReleasedMethodsStayOnModes(String option) {
        assertThat(solve("depth=80 " + option, Map.of("value", readings(80))).snapshots())
                .isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            toHeight=0             | each reading's height
            toHeight=0 depth=5     | takes the place of depth
            toHeight=0 steps=3     | goes with none of
            depth=5 grid=0:1:2     | grid lists 1 ranges
            depth=5 grid=9e4:9e4:1,0:1:2 | too far from the readings
            """)
    void whatCannotBeMeantIsRefused(String options, String cause) {
        assertThatThrownBy(() -> solve(options, Map.of("value", readings(80)))).hasMessageContaining(cause);
    }
}
