package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.codes;
import static io.farside.solver.Fields.coverage;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.scattered;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.spots;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Windows on endless bodies, whose fields are known in closed form: open edges, holes and scattered sensors. */
class PartialDataTest {
    private static final String HEAT = "diffusivity=1 time=0.002 ";
    private static final Layout.Grid PLATE = cells(1.0 / 36, 28, 36);

    static Stream<Layout> layouts() {
        return Stream.of(
                cells(0.01, 100), PLATE, cells(1.0 / 14, 11, 12, 14), scattered(1, 60, 1), scattered(2, 500, 2));
    }

    private static Field later(Layout layout) {
        return noisy(sample(layout, spots(0.002)), 1e-3, 7);
    }

    private static void assertRight(Solution solution, Field truth, double limit) {
        assertThat(error(solution.field(), truth)).isLessThan(limit);
        assertThat(coverage(solution, truth)).isGreaterThan(0.8);
        assertThat(codes(solution)).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void heatInAnEndlessBody(Layout layout) {
        Solution solution = solver("backward-heat", HEAT).solve(Map.of("later", later(layout)));
        assertRight(solution, sample(layout, spots(0)), layout.dimensions() == 3 ? 0.08 : 0.04);
    }

    @Test
    void sensorsScatteredInAVolume() {
        Layout sensors = scattered(3, 900, 3);
        Solution solution = solver("backward-heat", HEAT).solve(Map.of("later", later(sensors)));
        Field truth = sample(sensors, spots(0));
        assertRight(solution, truth, error(later(sensors), truth) / 2);
    }

    @Test
    void sparseSensorsAreNotTakenForNoiseless() {
        Layout sensors = scattered(2, 64, 5);
        Solution solution = solver("cauchy", "depth=0.05")
                .solve(Map.of(
                        "value", noisy(sample(sensors, spots(0.001)), 0.005, 16),
                        "gradient", noisy(sample(sensors, x -> Math.sin(9 * x[0] * x[1])), 0.005, 17)));
        assertThat(solution.summary().inputs()).allMatch(input -> input.noise() > 5e-4);
    }

    @Test
    void aPointSourceBelowAPlane() {
        ToDoubleFunction<double[]> near =
                x -> 0.25 / Math.pow(Math.pow(x[0] - 0.7, 2) + Math.pow(x[1] - 0.4, 2) + 0.0625, 1.5);
        ToDoubleFunction<double[]> far =
                x -> 0.3 / Math.pow(Math.pow(x[0] - 0.7, 2) + Math.pow(x[1] - 0.4, 2) + 0.09, 1.5);
        Solution solution =
                solver("cauchy", "depth=0.05 decaying").solve(Map.of("value", noisy(sample(PLATE, far), 0.01, 8)));
        Field truth = sample(PLATE, near);
        assertThat(error(solution.field(), truth)).isLessThan(error(sample(PLATE, far), truth) / 5);
    }

    @Test
    void aHarmonicFieldThatRunsOutOfTheWindow() {
        Layout line = cells(0.01, 100);
        Solution solution = solver("cauchy", "depth=0.08")
                .solve(Map.of(
                        "value", noisy(sample(line, x -> Math.sin(11 * x[0] + 1)), 1e-3, 9),
                        "gradient", noisy(sample(line, x -> -11 * Math.sin(11 * x[0] + 1)), 1e-2, 10)));
        Field truth = sample(line, x -> Math.exp(-0.88) * Math.sin(11 * x[0] + 1));
        assertThat(error(solution.field(), truth))
                .isLessThan(0.03)
                .isLessThan(2.5 * solution.summary().uncertainty() / Fields.rms(truth));
    }

    @Test
    void aWaveThatTravelsThroughTheWindow() {
        Layout line = cells(0.005, 200);
        Solution solution = solver("wave", "speed=2 time=0.02")
                .solve(Map.of(
                        "first", noisy(sample(line, x -> Math.sin(17 * x[0])), 1e-3, 11),
                        "second", noisy(sample(line, x -> Math.sin(17 * (x[0] - 0.04))), 1e-3, 12)));
        assertRight(solution, sample(line, x -> -34 * Math.cos(17 * x[0])), 0.02);
    }

    @Test
    void anOffsetAndASlopePassUnshrunk() {
        Field plane = sample(PLATE, x -> 500 + 30 * x[0] - 10 * x[1]);
        Solver solver = solver("backward-heat", HEAT);
        Field tilted =
                solver.solve(Map.of("later", plus(later(PLATE), 1, plane))).field();
        assertThat(error(
                        plus(tilted, -1, plane),
                        solver.solve(Map.of("later", later(PLATE))).field()))
                .isLessThan(1e-4);
    }

    @Test
    void theBandGrowsAtOpenEdgesAndInHoles() {
        Field later = later(PLATE);
        for (int i = 0; i < 49; i++) {
            later.values()[(14 + i / 7) * 36 + 8 + i % 7] = Double.NaN;
        }
        Solution solution = solver("backward-heat", HEAT).solve(Map.of("later", later));
        double[] deviation = solution.standardDeviation().values();
        assertRight(solution, sample(PLATE, spots(0)), 0.05);
        assertThat(solution.summary().inputs().get(0).missing()).isEqualTo(49);
        assertThat(List.of(deviation[0], deviation[14 * 36 + 35], deviation[17 * 36 + 11]))
                .allMatch(atRisk -> atRisk > 1.3 * deviation[10 * 36 + 25]);
    }

    @Test
    void aCameraFrameWithDeadPixels() {
        Layout camera = cells(1.0 / 240, 180, 240);
        Field later = noisy(
                sample(
                        camera,
                        x -> Math.sin(90 * x[0] + 60 * x[1]) * Math.exp(-0.585)
                                + spots(5e-5).applyAsDouble(x)),
                0.01,
                13);
        new Random(14).ints(2000, 0, camera.size()).forEach(i -> later.values()[i] = Double.NaN);
        Solution solution = solver("backward-heat", "diffusivity=1 time=5e-5").solve(Map.of("later", later));
        assertRight(solution, sample(camera, x -> Math.sin(90 * x[0] + 60 * x[1]) + spots(0).applyAsDouble(x)), 0.02);
    }

    @Test
    void theResultCanBeAskedForOnAnotherGrid() {
        Solution solution = solver("backward-heat", HEAT + "grid=10cm:90cm:33,0.2:0.8:7")
                .solve(Map.of("later", later(scattered(2, 500, 2))));
        Layout.Grid grid = (Layout.Grid) solution.field().layout();
        assertThat(grid.shape()).containsExactly(7, 33);
        assertRight(solution, sample(grid, spots(0)), 0.04);
    }

    /** One wave has few degrees of freedom, so its band is judged over many draws of the noise. */
    @Test
    void oneEdgeCanBeKnownAndTheOtherOpen() {
        Layout line = cells(0.01, 80);
        Field truth = sample(line, x -> 5 + Math.sin(10 * x[0]));
        double covered = 0;
        for (int seed = 0; seed < 10; seed++) {
            Field later = noisy(sample(line, x -> 5 + Math.exp(-0.2) * Math.sin(10 * x[0])), 1e-3, 100L * seed);
            Solution solution =
                    solver("backward-heat", HEAT + "edges=fixed:5,open").solve(Map.of("later", later));
            assertThat(error(solution.field(), truth)).isLessThan(1e-3);
            covered += coverage(solution, truth) / 10;
        }
        assertThat(covered).isGreaterThan(0.85);
    }
}
