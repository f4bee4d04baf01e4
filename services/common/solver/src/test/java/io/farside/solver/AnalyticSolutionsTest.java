package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.codes;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.nodes;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.times;
import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Separable solutions of each equation, on boxes of every kind, with nothing tuned. */
class AnalyticSolutionsTest {
    record Body(String options, Field mode, double k) {
        Solution solve(String problem, String more, Map<String, Field> inputs) {
            return solver(problem, options + " " + more).solve(inputs);
        }

        Field measured(double amplitude, long seed) {
            return noisy(times(amplitude, mode), 1e-7, seed);
        }

        @Override
        public String toString() {
            return options;
        }
    }

    static Stream<Body> bodies() {
        Layout unequal = new Layout.Grid(List.of(new Layout.Axis(17, 0.5 / 16, 0), new Layout.Axis(31, 1.0 / 30, 0)));
        return Stream.of(
                new Body("edges=insulated", sample(cells(1.0 / 257, 257), x -> Math.cos(3 * PI * x[0])), 3 * PI),
                new Body(
                        "edges=periodic samples=nodes",
                        sample(nodes(1.0 / 40, 41), x -> Math.sin(4 * PI * x[0] + 1)),
                        4 * PI),
                new Body(
                        "edges=fixed:0,insulated,insulated,fixed:0 samples=nodes",
                        sample(unequal, x -> Math.sin(1.5 * PI * x[0]) * Math.cos(3 * PI * x[1])),
                        PI * Math.hypot(1.5, 3)),
                new Body(
                        "edges=periodic,fixed:0,insulated",
                        sample(
                                cells(0.1, 5, 8, 10),
                                x -> Math.cos(2 * PI * x[0] + 2) * Math.sin(2.5 * PI * x[1]) * Math.cos(2 * PI * x[2])),
                        PI * Math.sqrt(4 + 6.25 + 4)));
    }

    private static void assertRecovers(Solution solution, Field truth) {
        assertThat(error(solution.field(), truth)).isLessThan(1e-4);
        assertThat(codes(solution)).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("bodies")
    void backwardHeat(Body body) {
        Field later = body.measured(Math.exp(-0.01 * body.k * body.k), 1);
        for (String method : List.of("soft", "cutoff", "iterate")) {
            assertRecovers(
                    body.solve(
                            "backward-heat", "diffusivity=50cm^2/s time=2s method=" + method, Map.of("later", later)),
                    body.mode);
        }
    }

    @ParameterizedTest
    @MethodSource("bodies")
    void wave(Body body) {
        double rate = 2 * body.k;
        Field second = body.measured(0.3 * Math.cos(rate * 0.037) + Math.sin(rate * 0.037) / rate, 2);
        assertRecovers(
                body.solve("wave", "speed=2 time=37ms", Map.of("first", body.measured(0.3, 3), "second", second)),
                body.mode);
    }

    @ParameterizedTest
    @MethodSource("bodies")
    void cauchy(Body body) {
        double k = body.k;
        Map<String, Double> slopes = Map.of("insulated", 0.0, "decaying", k, "", -3.0);
        slopes.forEach((flag, slope) -> {
            Map<String, Field> inputs = flag.isEmpty()
                    ? Map.of("value", body.measured(1, 4), "gradient", body.measured(slope, 5))
                    : Map.of("value", body.measured(1, 4));
            assertRecovers(
                    body.solve("cauchy", "depth=0.1 " + flag, inputs),
                    times(Math.cosh(0.1 * k) + slope * Math.sinh(0.1 * k) / k, body.mode));
            assertRecovers(
                    body.solve("cauchy", "depth=0.1 want=gradient " + flag, inputs),
                    times(k * Math.sinh(0.1 * k) + slope * Math.cosh(0.1 * k), body.mode));
        });
    }

    @Test
    void aUniformGradientCarriesTheMeanThroughTheWall() {
        Field one = sample(cells(0.1, 6, 7), x -> 1);
        Solution solution = solver("cauchy", "depth=0.25 edges=insulated")
                .solve(Map.of("value", times(80, one), "gradient", times(2000, one)));
        assertRecovers(solution, times(580, one));
    }

    /** A strip with one hot end has a harmonic field in closed form, and heat leaves it as it is. */
    @Test
    void sidesHeldAtDifferentValuesKeepTheirSteadyField() {
        Layout strip = cells(0.05, 120, 20);
        Field steady = sample(strip, x -> 20 + 200 / PI * Math.atan(Math.sin(PI * x[0]) / Math.sinh(PI * x[1])));
        Field mode = sample(strip, x -> Math.sin(2 * PI * x[0]) * Math.sin(PI * x[1]));
        Solution solution = solver(
                        "backward-heat", "diffusivity=1 time=0.005 edges=fixed:20,fixed:20,fixed:120,fixed:20")
                .solve(Map.of("later", noisy(plus(steady, Math.exp(-0.025 * PI * PI), mode), 1e-4, 6)));
        assertThat(error(plus(solution.field(), -1, steady), mode)).isLessThan(1e-3);
    }

    @Test
    void aSingleRowIsALineAndKeepsItsShape() {
        Field row = sample(cells(0.02, 1, 50), x -> Math.cos(PI * x[0]));
        Field got = solver("backward-heat", "diffusivity=1 time=0.01 edges=insulated")
                .solve(Map.of("later", row))
                .field();
        assertThat(got.layout()).isEqualTo(row.layout());
        assertThat(error(got, times(Math.exp(0.01 * PI * PI), row))).isLessThan(1e-6);
    }
}
