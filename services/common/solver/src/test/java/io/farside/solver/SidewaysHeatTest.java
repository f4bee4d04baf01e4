package io.farside.solver;

import static io.farside.solver.ThermalWaves.covered;
import static io.farside.solver.ThermalWaves.error;
import static io.farside.solver.ThermalWaves.evenly;
import static io.farside.solver.ThermalWaves.problem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SidewaysHeatTest {
    private static final String INSULATED = "back=insulated thickness=30mm";
    private static final ThermalWaves WALL = new ThermalWaves(1, 0);
    private static final double[] TIMES = evenly(600, 0.4);
    private static final double NOISE = 0.05;

    private static List<String> codes(SurfaceHistory history) {
        return history.summary().warnings().stream().map(Warning::code).toList();
    }

    /** The first sensor is over 5 K off, and the flux swings by 50 kW/m². One sensor cannot see the start. */
    private static void assertRecovers(SurfaceHistory history, ThermalWaves waves) {
        int from = history.summary().inputs().size() > 1
                ? 0
                : (int) Arrays.stream(history.times())
                        .filter(time -> time < 100)
                        .count();
        double[] temperature = waves.temperature(0, history.times());
        double[] flux = waves.flux(history.times());
        assertThat(error(history.temperature(), temperature, from)).isLessThan(0.25);
        assertThat(error(history.flux().orElseThrow(), flux, from)).isLessThan(2500);
        assertThat(covered(history.temperature(), temperature, from)).isGreaterThan(0.88);
        assertThat(covered(history.flux().orElseThrow(), flux, from)).isGreaterThan(0.88);
        assertThat(history.temperature().deviations()[temperature.length * 4 / 5])
                .isLessThan(0.3);
    }

    @Test
    void ownsUpToWhatOneSensorCannotSeeAtTheStart() {
        SurfaceHistory history = problem(INSULATED, 10).solve(WALL.readings(TIMES, NOISE, 0, 10));
        assertThat(history.temperature().deviations()[0])
                .isGreaterThan(30 * history.temperature().deviations()[300]);
        assertThat(covered(history.temperature(), WALL.temperature(0, TIMES), 0))
                .isGreaterThan(0.9);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, back=insulated thickness=30mm, 10",
        "1, 0.02, back=insulated thickness=30mm loss=1.2/min ambient=20, 10",
        "-1, 0, '', 10 20",
        "1, 0, '', 10 30",
        "0, 0.02, loss=0.02 ambient=20, 10 14 25",
        "0, 0.02, back=deep loss=0.02 ambient=20, 10",
        "1, 0, back=insulated thickness=30mm, 0"
    })
    void recoversExactWavesFromAnUnknownState(double echo, double loss, String options, String sensors) {
        int[] depths = Arrays.stream(sensors.split(" ", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        ThermalWaves waves = new ThermalWaves(echo, loss);
        SurfaceHistory history = problem(options, depths).solve(waves.readings(TIMES, NOISE, 1, depths));
        assertRecovers(history, waves);
        assertThat(history.summary().inputs())
                .allSatisfy(input -> assertThat(input.noise()).isCloseTo(NOISE, within(0.012)));
        assertThat(history.summary().resolution()).isBetween(1.0, 23 / 2.0);
        assertThat(codes(history)).isEmpty();
    }

    @Test
    void keepsASuddenFluxIntoADeepBodySharp() {
        double flux = 1e5;
        double start = 100.2;
        Random random = new Random(2);
        double[] readings = Arrays.stream(TIMES)
                .map(time -> {
                    double reach = 2 * Math.sqrt(ThermalWaves.DIFFUSIVITY * Math.max(1e-9, time - start));
                    double rise = reach / Math.sqrt(Math.PI) * Math.exp(-Math.pow(0.008 / reach, 2))
                            - 0.008 * Erf.erfc(0.008 / reach);
                    return 20 + flux / ThermalWaves.CONDUCTIVITY * rise + NOISE * random.nextGaussian();
                })
                .toArray();
        SurfaceHistory history = problem("back=deep", 8).solve(new Readings(TIMES, List.of(readings), 1));
        for (int row = 0; row < TIMES.length; row++) {
            if (Math.abs(TIMES[row] - start) > 3) {
                assertThat(history.flux().orElseThrow().values()[row])
                        .isCloseTo(TIMES[row] > start ? flux : 0, within(0.02 * flux));
            }
        }
        assertThat(codes(history)).isEmpty();
    }

    @Test
    void bridgesGapsAndUnevenSamplingWithAWiderBand() {
        double[] times = new Random(3).doubles(700, 0, 240).sorted().toArray();
        Readings readings = WALL.readings(times, NOISE, 3, 10);
        Arrays.fill(readings.values().get(0), 400, 425, Double.NaN);
        SurfaceHistory history = problem(INSULATED, 10).solve(readings);
        assertRecovers(history, WALL);
        assertThat(history.temperature().deviations()[410])
                .isGreaterThan(1.5 * history.temperature().deviations()[550]);
        assertThat(history.summary().inputs().get(0).missing()).isEqualTo(25);
        assertThat(codes(history)).isEmpty();
    }

    @Test
    void startsAfreshAfterALongGap() {
        double[] times = evenly(1400, 0.4);
        Readings readings = WALL.readings(times, NOISE, 4, 10);
        Arrays.fill(readings.values().get(0), 400, 1000, Double.NaN);
        SurfaceHistory history = problem(INSULATED, 10).solve(readings);
        assertThat(covered(history.temperature(), WALL.temperature(0, times), 300))
                .isGreaterThan(0.9);
        assertThat(history.temperature().deviations()[700]).isGreaterThan(10);
        assertThat(history.temperature().values()[1300]).isCloseTo(WALL.temperature(0, times)[1300], within(0.4));
        assertThat(codes(history)).containsExactly("long-gap");
    }

    @ParameterizedTest
    @CsvSource({"9000, 0.4", "40000, 0.004"})
    void joinsTheStretchesOfALongOrFastLog(int rows, double interval) {
        double[] times = evenly(rows, interval);
        SurfaceHistory history = problem(INSULATED, 10).solve(WALL.readings(times, NOISE, 5, 10));
        assertRecovers(history, WALL);
        double[] truth = WALL.temperature(0, times);
        assertThat(IntStream.range((int) (100 / interval), rows * 9 / 10)
                        .mapToDouble(row -> Math.abs(history.temperature().values()[row] - truth[row]))
                        .max()
                        .orElseThrow())
                .isLessThan(0.4);
        assertThat(codes(history)).isEmpty();
    }

    @Test
    void leavesOutSpikesAndAStuckSpell() {
        Readings readings = WALL.readings(TIMES, NOISE, 6, 10);
        double[] values = readings.values().get(0);
        values[100] = -9999;
        values[200] += 40;
        values[201] += 40;
        values[300] += 0.8;
        Arrays.fill(values, 400, 420, values[400]);
        SurfaceHistory history = problem(INSULATED, 10).solve(readings);
        assertRecovers(history, WALL);
        assertThat(history.summary().inputs().get(0).dropped()).isEqualTo(24);
        assertThat(history.summary().warnings()).singleElement().satisfies(warning -> {
            assertThat(warning.code()).isEqualTo("samples-dropped");
            assertThat(warning.message()).contains("T10", "40 s into the log");
        });
    }

    @ParameterizedTest
    @CsvSource({"0, 1e-3", "0.03, 0.1"})
    void doesNotTakeACoarseSensorAtRestForAStuckOne(double noise, double quantum) {
        Random random = new Random(12);
        double[] values = Arrays.stream(TIMES)
                .map(time -> 20 + 90 * Math.exp(-Math.pow((time - 120) / 15, 2)) + noise * random.nextGaussian())
                .map(value -> quantum * Math.rint(value / quantum))
                .toArray();
        assertThat(codes(problem(INSULATED, 10).solve(new Readings(TIMES, List.of(values), 1))))
                .isEmpty();
    }

    @Test
    void doesNotTakeFilteredNoiseForSignal() {
        double[] times = evenly(2000, 0.1);
        Readings readings = WALL.readings(times, 0, 7, 10);
        Random random = new Random(7);
        for (int centre = 0; centre < times.length; centre++) {
            double draw = random.nextGaussian();
            for (int row = Math.max(0, centre - 12); row < Math.min(times.length, centre + 13); row++) {
                readings.values().get(0)[row] += 0.03 * draw * Math.exp(-Math.pow(row - centre, 2) / 8);
            }
        }
        assertRecovers(problem(INSULATED, 10).solve(readings), WALL);
    }

    @Test
    void findsOffsetsWhereSensorsCanContradictEachOther() {
        Readings readings = WALL.readings(TIMES, NOISE, 8, 10, 20);
        double[] second = readings.values().get(1);
        Arrays.setAll(second, row -> second[row] + 1);
        SurfaceHistory history = problem(INSULATED, 10, 20).solve(readings);
        assertThat(history.summary().offsets().get(1)
                        - history.summary().offsets().get(0))
                .isCloseTo(1, within(0.05));
        assertThat(error(history.flux().orElseThrow(), WALL.flux(TIMES), 0)).isLessThan(3500);
        assertThat(codes(history)).isEmpty();
    }

    @Test
    void widensTheBandByTheCalibration() {
        SurfaceHistory history = problem(INSULATED + " calibration=1.5", 10).solve(WALL.readings(TIMES, NOISE, 9, 10));
        assertThat(history.temperature().deviations()[500]).isCloseTo(1.5, within(0.05));
    }

    @Test
    void warnsOfConstantsThatCannotBeRight() {
        assertThat(codes(problem(INSULATED + " diffusivity=4mm^2/s", 10, 20)
                        .solve(WALL.readings(TIMES, NOISE, 10, 10, 20))))
                .contains("model-mismatch");
        assertThat(codes(problem(INSULATED, 10).solve(WALL.readings(evenly(50, 0.05), NOISE, 10, 10))))
                .contains("uninformative");
    }

    @Property(tries = 6, seed = "1")
    void ignoresTheUnitsOfTemperatureLengthAndTime(
            @ForAll @IntRange(min = -40, max = 40) int power, @ForAll @IntRange(min = -4, max = 4) int size) {
        double factor = Math.pow(10, power);
        double stretch = Math.pow(10, size);
        double[] times = evenly(200, 0.8);
        Readings readings = WALL.readings(times, NOISE, 11, 10);
        SurfaceHistory.Curve plain = problem(INSULATED, 10).solve(readings).temperature();
        SurfaceHistory.Curve scaled = SidewaysHeat.parse(Map.of(
                        "sensor",
                        "T@" + 0.01 * stretch,
                        "back",
                        "insulated",
                        "thickness",
                        "" + 0.03 * stretch,
                        "diffusivity",
                        "" + 12e-6 * stretch))
                .solve(new Readings(
                        Arrays.stream(times)
                                .map(time -> (time + 1000) * stretch)
                                .toArray(),
                        List.of(Arrays.stream(readings.values().get(0))
                                .map(value -> (value + 273) * factor)
                                .toArray()),
                        1))
                .temperature();
        for (int row = 0; row < times.length; row++) {
            assertThat(scaled.values()[row] / factor - 273)
                    .isCloseTo(plain.values()[row], within(0.02 * plain.deviations()[row]));
            assertThat(scaled.deviations()[row] / factor)
                    .isCloseTo(plain.deviations()[row], within(0.02 * plain.deviations()[row]));
        }
    }

    @Property(tries = 60, seed = "2")
    void givesFiniteNumbersForAnyReadings(@ForAll long seed) {
        Random random = new Random(seed);
        int rows = 20 + random.nextInt(40);
        double[] times = new double[rows];
        double unevenness = random.nextInt(4);
        double interval = Math.pow(10, random.nextInt(6) - 1);
        for (int row = 1; row < rows; row++) {
            times[row] = times[row - 1] + interval * Math.exp(unevenness * random.nextGaussian());
        }
        double size = new double[] {0, 1e-12, 1, 1e9}[random.nextInt(4)];
        List<double[]> values = Stream.generate(() -> Arrays.stream(times)
                        .map(time ->
                                random.nextInt(8) == 0 ? Double.NaN : 7 + size * Math.pow(random.nextGaussian(), 3))
                        .toArray())
                .limit(2)
                .toList();
        String options = List.of("", "back=deep", INSULATED, "loss=1 ambient=300", "calibration=1")
                .get(random.nextInt(5));
        SurfaceHistory history = problem(options, random.nextInt(9), 10).solve(new Readings(times, values, 1));
        for (SurfaceHistory.Curve curve :
                List.of(history.temperature(), history.flux().orElseThrow())) {
            assertThat(Arrays.stream(curve.values())).hasSize(rows).allMatch(Double::isFinite);
            assertThat(Arrays.stream(curve.deviations()))
                    .allMatch(deviation -> deviation >= 0 && Double.isFinite(deviation));
        }
        assertThat(history.summary().resolution()).isFinite();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            back=measured                           | needs sensors at two depths
            back=insulated                          | needs thickness
            back=insulated thickness=5mm            | a sensor lies deeper
            back=deep thickness=5cm                 | only when back is insulated
            back=cold                               | must be one of measured, insulated, deep
            back=deep loss=0.1                      | needs ambient
            back=deep ambient=20                    | only with loss
            back=deep loss=1 ambient=293K           | the log does not seem to be
            back=deep conductivity=45W              | in W/m/K
            back=deep diffusivity=-1                | diffusivity must be greater than zero
            back=deep sensor=T1                     | COLUMN@DEPTH
            back=deep sensor=T1@2,5mm               | COLUMN@DEPTH
            back=deep sensor=T1@2s                  | the depth of T1 must be a length
            sensor=T1@2mm,T1@4mm                    | given twice
            back=deep edges=open                    | is not a setting
            back=deep sensor=T1@10                  | a bare number is in metres
            """)
    void refusesSettingsByName(String options, String message) {
        assertThatThrownBy(() -> problem(options, 10).solve(WALL.readings(TIMES, NOISE, 1, 10)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesASensorWithoutReadings() {
        Readings readings = WALL.readings(TIMES, NOISE, 1, 10, 20);
        Arrays.fill(readings.values().get(1), Double.NaN);
        assertThatThrownBy(() -> problem("", 10, 20).solve(readings)).hasMessageContaining("T20 has 0 usable readings");
    }
}
