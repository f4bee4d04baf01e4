package io.farside.solver;

import static io.farside.solver.Engines.codes;
import static io.farside.solver.Engines.known;
import static io.farside.solver.Engines.rms;
import static io.farside.solver.ThermalWaves.covered;
import static io.farside.solver.ThermalWaves.error;
import static io.farside.solver.ThermalWaves.evenly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.HistoryResult;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rigs that are not quite as stated, as whole logs and as streams. */
class SidewaysDoubtsTest {
    private static final ThermalWaves WALL = new ThermalWaves(1, 0);
    private static final double[] TIMES = evenly(500, 0.5);
    private static final String TWO = "sensor=a@10mm,b@20mm ";
    private static final String FOUR = "sensor=a@6mm,b@11mm,c@17mm,d@24mm ";

    private static Engines engine(String options, boolean learns) {
        return new Engines("sideways-heat", "diffusivity=12mm^2/s conductivity=45 " + options, learns);
    }

    private static HistoryResult solve(String options, Readings log) {
        return engine(options, false).solve(log);
    }

    private static List<HistoryResult> stream(String options, Readings log, int rowsEach) {
        Engines stream = engine(options, true);
        return IntStream.range(0, log.times().length / rowsEach)
                .mapToObj(frame -> {
                    UnaryOperator<double[]> part =
                            column -> Arrays.copyOfRange(column, frame * rowsEach, (frame + 1) * rowsEach);
                    return stream.solve(new Readings(
                            part.apply(log.times()),
                            log.values().stream().map(part).toList(),
                            1));
                })
                .toList();
    }

    /** The surface at each of the log's rows, as the last result that revised it has it. */
    private static SurfaceHistory.Curve joined(List<HistoryResult> results, double[] times) {
        SurfaceHistory.Curve curve = new SurfaceHistory.Curve(new double[times.length], new double[times.length]);
        results.stream().flatMap(result -> result.revised().stream()).forEach(part -> {
            for (int i = 0; i < part.times().length; i++) {
                int row = (int) Math.round(part.times()[i] / times[1]);
                curve.values()[row] = part.temperature().values()[i];
                curve.deviations()[row] = part.temperature().deviations()[i];
            }
        });
        return curve;
    }

    private static SurfaceHistory.Curve surface(HistoryResult result) {
        return result.revised().orElseThrow().temperature();
    }

    /** Each row is solved twice more, by hand, with the value at # one deviation higher and lower. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0    | 10 20 | sensor=a@10mm,b@20mm diffusivity=#                                  | 12e-6 | 1e-6
            0    | 10 20 | sensor=a@#,b@20mm                                                   | 0.01  | 5e-4
            0    | 10 20 | sensor=a@10mm,b@#                                                   | 0.02  | 1e-3
            0    | 10    | sensor=a@10mm back=insulated thickness=#                            | 0.03  | 2e-3
            0.02 | 10    | sensor=a@10mm back=insulated thickness=30mm loss=# ambient=20       | 0.02  | 4e-3
            0.02 | 10    | sensor=a@10mm back=insulated thickness=30mm loss=0.02 ambient=#     | 20    | 4
            """)
    void aDoubtAddsWhatSolvingAgainShows(double loss, String depths, String options, double value, double sd) {
        Readings log = new ThermalWaves(1, loss)
                .readings(
                        TIMES,
                        0.02,
                        1,
                        Arrays.stream(depths.split(" ", -1))
                                .mapToInt(Integer::parseInt)
                                .toArray());
        List<SurfaceHistory> found = Stream.of(value + "+-" + sd, "" + value, "" + (value + sd), "" + (value - sd))
                .map(text -> solve(options.replace("#", text), log).revised().orElseThrow())
                .toList();

        for (Function<SurfaceHistory, SurfaceHistory.Curve> which :
                List.<Function<SurfaceHistory, SurfaceHistory.Curve>>of(
                        SurfaceHistory::temperature, history -> history.flux().orElseThrow())) {
            List<SurfaceHistory.Curve> curves = found.stream().map(which).toList();
            double[] added = IntStream.range(250, 480)
                    .mapToDouble(i -> Math.sqrt(Math.pow(curves.get(0).deviations()[i], 2)
                            - Math.pow(curves.get(1).deviations()[i], 2)))
                    .toArray();
            double[] expected = IntStream.range(250, 480)
                    .mapToDouble(i ->
                            Math.abs(curves.get(2).values()[i] - curves.get(3).values()[i]) / 2)
                    .toArray();
            assertThat(rms(Dense.plus(added, -1, expected))).isLessThan(0.3 * rms(expected));
        }
    }

    @Test
    void theConductivityReachesTheFluxAlone() {
        HistoryResult result = solve(TWO + "conductivity=45+-10%", WALL.readings(TIMES, 0.02, 1, 10, 20));

        assertThat(result.budget().shares())
                .extracting(Budget.Share::source)
                .containsExactlyInAnyOrder("noise", "lost-detail");
        assertThat(result.budget().fluxShares().get(0).source()).isEqualTo("conductivity");
        assertThat(result.budget().fluxShares().get(0).uncertainty())
                .isCloseTo(Math.expm1(0.1 * Math.sqrt(3)) / Math.sqrt(3) * rms(WALL.flux(TIMES)), withinPercentage(2));
    }

    @Test
    void anExactSolveSaysWhatTypicalDoubtsWouldMakeOfIt() {
        Readings log = WALL.readings(TIMES, 0.05, 1, 10, 20);
        HistoryResult exact = solve(TWO, log);
        HistoryResult typical = solve(TWO + "doubt=typical", log);

        assertThat(exact.budget().exact())
                .containsExactly("sensor.a", "sensor.b", "diffusivity", "conductivity", "calibration");
        assertThat(exact.budget().typical().orElseThrow())
                .isCloseTo(rms(surface(typical).deviations()), withinPercentage(25));
        assertThat(codes(typical)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1.7, -0.8, 0.8, 1.7})
    void holdsTheTruthFarBehindASensor(double deviations) {
        String stated = "diffusivity=" + 12e-6 * Math.exp(0.3 * deviations) + "+-30%";
        HistoryResult result =
                solve("sensor=a@25mm back=insulated thickness=30mm " + stated, WALL.readings(TIMES, 0.02, 2, 25));

        assertThat(covered(surface(result), WALL.temperature(0, TIMES), 100)).isGreaterThan(0.8);
    }

    @Test
    void aStreamCarriesItsDoubtsPastItsCheckpoints() {
        double[] times = evenly(1200, 0.5);
        Readings log = WALL.readings(times, 0.05, 3, 10, 20);
        String options = "sensor=a@10mm+-1mm,b@20mm doubt=typical";
        double[] whole = Arrays.copyOfRange(surface(solve(options, log)).deviations(), 700, 1150);
        double[] streamed =
                Arrays.copyOfRange(joined(stream(options, log, 40), times).deviations(), 700, 1150);

        assertThat(rms(Dense.plus(streamed, -1, whole))).isLessThan(0.15 * rms(whole));
    }

    @Test
    void spareSensorsRefineTheDiffusivityInALogAndInAStream() {
        double[] times = evenly(1000, 0.5);
        Readings log = WALL.readings(times, 0.1, 4, 6, 11, 17, 24);
        String options = FOUR + "diffusivity=16mm^2/s+-30%";
        HistoryResult whole = solve(options, log);
        List<HistoryResult> streamed = stream(options, log, 40);

        for (HistoryResult result : List.of(whole, streamed.get(streamed.size() - 1))) {
            assertThat(known(result, "diffusivity").value()).isCloseTo(12e-6, withinPercentage(1.5));
            assertThat(known(result, "diffusivity").sd()).isLessThan(3e-7);
            assertThat(codes(result)).isEmpty();
        }
        for (SurfaceHistory.Curve curve : List.of(surface(whole), joined(streamed, times))) {
            assertThat(error(curve, WALL.temperature(0, times), 0)).isLessThan(0.25);
            assertThat(covered(curve, WALL.temperature(0, times), 0)).isGreaterThan(0.9);
        }
    }

    @Test
    void saysWhichConstantsCannotBeToldApartAndKeepsTheirDoubt() {
        HistoryResult result = solve(
                "sensor=a@10mm,b@20mm+-1mm diffusivity=12mm^2/s+-20% back=deep",
                new ThermalWaves(0, 0).readings(TIMES, 0.05, 5, 10, 20));
        HistoryResult two = solve(TWO + "diffusivity=16mm^2/s+-30%", WALL.readings(TIMES, 0.05, 5, 10, 20));

        // Only (b − a)²/D shows, so the two doubts of 20 % each keep 1/√2 of themselves.
        assertThat(known(result, "diffusivity").confounded()).containsExactly("sensor.b");
        assertThat(known(result, "diffusivity").sd()).isCloseTo(2.4e-6 / Math.sqrt(2), withinPercentage(20));
        assertThat(known(two, "diffusivity").value()).isEqualTo(16e-6);
        assertThat(known(two, "diffusivity").refined()).isFalse();
    }

    @Test
    void aMisfitWidensTheBandAndDoesNotCostTheNearestSensor() {
        Readings three = WALL.readings(TIMES, 0.02, 6, 10, 17, 24);
        Readings two = new Readings(
                TIMES, List.of(three.values().get(0), three.values().get(2)), 1);
        HistoryResult result = solve("sensor=a@10mm,b@16mm,c@24mm diffusivity=11mm^2/s", three);
        double[] truth = WALL.temperature(0, TIMES);

        assertThat(codes(result)).containsExactly("model-mismatch");
        assertThat(result.budget().shares().get(0).source()).isEqualTo("model-error");
        assertThat(result.revised().orElseThrow().summary().inputs().get(0).noise())
                .isLessThan(0.06);
        assertThat(error(surface(result), truth, 20))
                .isLessThan(1.3 * error(surface(solve("sensor=a@10mm,c@24mm diffusivity=11mm^2/s", two)), truth, 20));
        assertThat(covered(surface(result), truth, 0)).isGreaterThan(0.9);
    }

    @Test
    void aLongLogThatNoSurfaceFitsHasNoSeam() {
        double[] times = evenly(6200, 0.1);
        Readings log = WALL.readings(times, 0.005, 7, 10, 17, 24);
        Arrays.setAll(log.values().get(0), row -> log.values().get(0)[row] * (1 + 5e-6 * row));
        double[] errors =
                Dense.plus(surface(solve("sensor=a@10mm,b@16mm,c@24mm", log)).values(), -1, WALL.temperature(0, times));

        assertThat(IntStream.range(200, 6000)
                        .mapToDouble(row -> Math.abs(errors[row + 1] - 2 * errors[row] + errors[row - 1]))
                        .max()
                        .orElseThrow())
                .isLessThan(0.003);
    }

    private static void assertHolds(Readings log, double largestError, String... codes) {
        double[] truth = WALL.temperature(0, log.times());
        HistoryResult whole = solve(TWO, log);
        List<HistoryResult> streamed = stream(TWO, log, 25);

        assertThat(codes(whole)).containsExactly(codes);
        assertThat(streamed.stream().flatMap(result -> codes(result).stream())).contains(codes);
        for (SurfaceHistory.Curve curve : List.of(surface(whole), joined(streamed, log.times()))) {
            assertThat(covered(curve, truth, 150)).isGreaterThan(0.8);
            assertThat(error(curve, truth, 150)).isLessThan(largestError);
        }
    }

    @Test
    void ownsUpToADeadFirstSensor() {
        Readings log = WALL.readings(evenly(800, 0.5), 0.05, 8, 10, 20);
        Arrays.fill(log.values().get(0), 100, 800, Double.NaN);

        assertHolds(log, 15, "sensor-lost", "blind-spot");
    }

    @Test
    void doesNotCountTheRepeatsOfASlowChannel() {
        Readings log = WALL.readings(evenly(800, 0.5), 0.05, 9, 10, 20);
        double[] slow = log.values().get(0);
        Arrays.setAll(slow, row -> slow[row - row % 6]);

        assertHolds(log, 0.5, "readings-repeated");
    }

    @Test
    void doesNotTakeAJumpInASensorForASwingOfTheSurface() {
        Readings log = WALL.readings(evenly(800, 0.25), 0.02, 10, 10, 20);
        double[] wet = log.values().get(0);
        Arrays.setAll(wet, row -> wet[row] + (row < 410 ? 0 : 3 * Math.exp((410 - row) / 30.0)));

        assertHolds(log, 1.2, "sudden-step");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1    | 10 20    | sensor=a@10mm,b@20mm                     | ''
            1    | 20 10    | sensor=a@10mm,b@20mm                     | depths-swapped
            1    | 6 20 10  | sensor=a@6mm,b@10mm,c@20mm               | depths-swapped model-mismatch
            1    | 10 20    | sensor=a@10mm,b@20mm diffusivity=12      | unit-missing
            1    | 6 11 17  | sensor=a@6mm,b@11mm,c@17mm diffusivity=10mm^2/s+-4% | constant-off
            8    | 10 20    | sensor=a@10mm,b@20mm                     | ''
            30   | 10 20    | sensor=a@10mm,b@20mm                     | impossible-temperature
            1000 | 10 20    | sensor=a@10mm,b@20mm                     | raw-counts
            """)
    void namesTheLikelySlip(double gain, String depths, String options, String expected) {
        Readings log = WALL.readings(
                TIMES,
                0.05,
                11,
                Arrays.stream(depths.split(" ", -1)).mapToInt(Integer::parseInt).toArray());
        log.values().forEach(column -> Dense.scale(column, gain));

        assertThat(String.join(" ", codes(solve(options, log)))).isEqualTo(expected);
    }

    /** Rows of ten minutes, from soil under a daily wave. Rain warms the sensor at 10 cm by 3 K over some rows. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6})
    void doesNotTakeRainForASwingOfTheSurface(int rows) {
        double[] times = evenly(600, 600);
        double depth = Math.sqrt(5e-7 * 86_400 / Math.PI);
        DoubleFunction<double[]> soil = x -> Arrays.stream(times)
                .map(time -> 15 + 6 * Math.exp(-x / depth) * Math.sin(Math.PI * time / 43_200 - x / depth))
                .toArray();
        Random random = new Random(rows);
        List<double[]> readings = List.of(soil.apply(0.1), soil.apply(0.2));
        readings.forEach(column -> Arrays.setAll(column, row -> column[row] + 0.01 * random.nextGaussian()));
        IntStream.range(300, 600)
                .forEach(row ->
                        readings.get(0)[row] += 3 * Math.min(1, (row - 299.0) / rows) * Math.exp((300 - row) / 100.0));
        HistoryResult result = solve("sensor=a@10cm,b@20cm diffusivity=0.5mm^2/s", new Readings(times, readings, 1));

        assertThat(codes(result)).contains("sudden-step");
        assertThat(Arrays.stream(Dense.plus(surface(result).values(), -1, soil.apply(0))))
                .allMatch(error -> Math.abs(error) < 8);
    }
}
