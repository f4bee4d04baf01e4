package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.codes;
import static io.farside.solver.Fields.coverage;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.times;
import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Masks, varying materials and convective edges, against closed forms and time stepping on a finer grid. */
class ShapesTest {
    private static final int COUNT = 30;
    private static final Layout PLATE = cells(1.0 / COUNT, COUNT, COUNT);
    private static final ToDoubleFunction<double[]> NOTCHED = x -> x[0] > 0.6 && x[1] > 0.4 && x[1] < 0.7 ? 0 : 1;
    private static final ToDoubleFunction<double[]> METALS = x -> x[1] < 0.5 ? 2.5 : 1;
    private static final ToDoubleFunction<double[]> START =
            x -> 30 * Math.exp(-(Math.pow(x[0] - 0.45, 2) + Math.pow(x[1] - 0.6, 2)) / 0.015)
                    + 20 * Math.exp(-(Math.pow(x[0] - 0.7, 2) + Math.pow(x[1] - 0.2, 2)) / 0.02);

    /** Explicit steps on cells a third the size. The outline loses {@code cooling} times the value. */
    private static Field spread(ToDoubleFunction<double[]> mask, ToDoubleFunction<double[]> material, double cooling) {
        int count = 3 * COUNT;
        Layout fine = cells(1.0 / count, count, count);
        double[] kappa = sample(fine, x -> mask.applyAsDouble(x) * material.applyAsDouble(x))
                .values();
        double[] u = sample(fine, START).values();
        for (int step = 0; step < 240; step++) {
            double[] next = u.clone();
            for (int i = 0; i < u.length; i++) {
                for (int side : new int[] {-1, 1, -count, count}) {
                    int j = i + side;
                    boolean beyond =
                            j < 0 || j >= u.length || (Math.abs(side) == 1 && j / count != i / count) || kappa[j] == 0;
                    double flow = beyond
                            ? -kappa[i] * u[i] / (count / cooling + 0.5)
                            : 2 * kappa[i] * kappa[j] / (kappa[i] + kappa[j]) * (u[j] - u[i]);
                    next[i] += flow * 0.002 / 240 * count * count;
                }
            }
            u = next;
        }
        double[] last = u;
        return sample(
                PLATE,
                x -> mask.applyAsDouble(x) == 0
                        ? Double.NaN
                        : last[(int) (x[1] * count) * count + (int) (x[0] * count)]);
    }

    private static Field inside(Field field, Field mask) {
        double[] values = IntStream.range(0, mask.values().length)
                .filter(i -> mask.values()[i] != 0)
                .mapToDouble(i -> field.values()[i])
                .toArray();
        return Field.ofShape(values, values.length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"insulated", "convective:3 ambient=0"})
    void aNotchedPlateOfTwoMetals(String edges) {
        Field mask = sample(PLATE, NOTCHED);
        Field later = noisy(spread(NOTCHED, METALS, edges.equals("insulated") ? 0 : 3), 0.03, 1);
        Solver solver = solver("backward-heat", "diffusivity=map time=0.002 edges=" + edges);
        Field truth = inside(sample(PLATE, START), mask);
        for (boolean damaged : new boolean[] {false, true}) {
            if (damaged) {
                Arrays.fill(later.values(), 400, 404, Double.NaN);
                later.values()[95] = 900;
            }
            Solution solution =
                    solver.solve(Map.of("later", later, "mask", mask, "diffusivity", sample(PLATE, METALS)));
            assertThat(error(inside(solution.field(), mask), truth))
                    .isLessThan(0.08)
                    .isLessThan(error(inside(spread(NOTCHED, METALS, 0), mask), truth) / 4);
            assertThat(solution.field().values()[15 * COUNT + 25]).isNaN();
            assertThat(Arrays.stream(inside(solution.standardDeviation(), mask).values()))
                    .allMatch(sd -> sd > 0);
            assertThat(codes(solution)).containsExactly(damaged ? new String[] {"samples-dropped"} : new String[0]);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPlateWithConvectiveSides(boolean holed) {
        Field ambient = sample(PLATE, x -> 20);
        Field later = noisy(plus(spread(x -> 1, x -> 1, 4), 1, ambient), 0.01, 2);
        Arrays.fill(later.values(), 400, holed ? 404 : 400, Double.NaN);
        Solution solution = solver("backward-heat", "diffusivity=1 time=0.002 edges=convective:4 ambient=20")
                .solve(Map.of("later", later));
        assertThat(error(plus(solution.field(), -1, ambient), sample(PLATE, START)))
                .isLessThan(0.03);
        assertThat(coverage(solution, plus(ambient, 1, sample(PLATE, START)))).isGreaterThan(0.85);
        assertThat(codes(solution)).isEmpty();
    }

    /** With B = 1, sin(kx) fits the convective end where tan k = −k, and the steady line falls half way to ambient. */
    @Test
    void aRodHeldAtOneEndAndCooledAtTheOther() {
        double k = 4.913180439434884;
        Layout rod = cells(0.02, 50);
        Field steady = sample(rod, x -> 100 - 40 * x[0]);
        Field mode = sample(rod, x -> Math.sin(k * x[0]));
        Solution solution = solver("backward-heat", "diffusivity=1 time=0.02 edges=fixed:100,convective:1 ambient=20")
                .solve(Map.of("later", noisy(plus(steady, Math.exp(-0.02 * k * k), mode), 1e-4, 3)));
        assertThat(error(plus(solution.field(), -1, steady), mode)).isLessThan(1e-3);
    }

    /** A rectangle cut out by a mask has modes in closed form, for the wave and the Cauchy problem alike. */
    @Test
    void aMaskedRectangleHasItsOwnModes() {
        Field mask = sample(PLATE, x -> x[0] > 0.2 && x[1] < 0.6 ? 1 : 0);
        Field mode = sample(PLATE, x -> Math.sin(2 * PI * (x[0] - 0.2) / 0.8) * Math.sin(2 * PI * x[1] / 0.6));
        double k = 2 * PI * Math.hypot(1 / 0.8, 1 / 0.6);
        Solution wave = solver("wave", "speed=map time=0.05 edges=fixed:0")
                .solve(Map.of(
                        "first", noisy(times(0, mode), 1e-5, 4),
                        "second", noisy(times(Math.sin(0.15 * k) / (3 * k), mode), 1e-5, 5),
                        "speed", sample(PLATE, x -> 3),
                        "mask", mask));
        Solution cauchy = solver("cauchy", "depth=0.1 insulated edges=fixed:0")
                .solve(Map.of("value", noisy(times(1 / Math.cosh(0.1 * k), mode), 1e-4, 6), "mask", mask));
        assertThat(error(inside(wave.field(), mask), inside(mode, mask))).isLessThan(0.002);
        assertThat(error(inside(cauchy.field(), mask), inside(mode, mask))).isLessThan(0.002);
    }

    @Test
    void separatePiecesKeepTheirOwnMeans() {
        Field mask = sample(PLATE, x -> Math.abs(x[0] - 0.5) > 0.1 ? 1 : 0);
        Field levels = sample(PLATE, x -> x[0] < 0.5 ? 300 : 20);
        Solution solution = solver("backward-heat", "diffusivity=1 time=0.01 edges=insulated")
                .solve(Map.of("later", noisy(levels, 0.1, 7), "mask", mask));
        assertThat(error(inside(solution.field(), mask), inside(levels, mask))).isLessThan(1e-3);
        assertThat(codes(solution)).isEmpty();
    }

    @Test
    void tooFewModesAreWarnedOf() {
        Solution solution = solver("backward-heat", "diffusivity=1 time=0.002 edges=insulated modes=12")
                .solve(Map.of("later", noisy(spread(NOTCHED, x -> 1, 0), 0.03, 8), "mask", sample(PLATE, NOTCHED)));
        assertThat(codes(solution)).containsExactly("modes-limit");
    }

    @Test
    void aShapeNeedsItsOutlineAndItsMaterial() {
        Field one = sample(PLATE, x -> 1);
        assertThatThrownBy(
                        () -> solver("backward-heat", "diffusivity=1 time=1").solve(Map.of("later", one, "mask", one)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("whole outline");
        assertThatThrownBy(() -> solver("backward-heat", "diffusivity=map time=1 edges=insulated")
                        .solve(Map.of("later", one, "diffusivity", sample(PLATE, NOTCHED))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("row 13, column 19");
    }
}
