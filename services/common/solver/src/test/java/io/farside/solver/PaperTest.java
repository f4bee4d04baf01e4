package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.nodes;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.rms;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.times;
import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** What Baumeister and Leitão state, on single modes whose answer is known. */
class PaperTest {
    private static final Layout LINE = cells(0.01, 100);

    private static Field sine(int mode) {
        return sample(LINE, x -> Math.sin(mode * PI * x[0]));
    }

    @Test
    void printedErrorsOfTheEllipticTableAreMetAwayFromItsFloors() {
        Layout line = nodes(1.0 / 40, 41);
        double[][] printed = {{1, 1e2, 0.4833}, {2, 1e2, 0.9986}, {2, 1e3, 0.9861}, {3, 1e5, 0.9974}, {3, 1e6, 0.9744}};
        for (double[] row : printed) {
            Field gradient = sample(line, x -> Math.sin(row[0] * PI * x[0]));
            Field got = solver("cauchy", "depth=1 want=gradient samples=nodes edges=fixed:0 steps=" + row[1])
                    .solve(Map.of("value", times(0, gradient), "gradient", gradient))
                    .field();
            assertThat(error(got, times(Math.cosh(row[0] * PI), gradient))).isCloseTo(row[2], within(0.01));
        }
    }

    @Test
    void aGapThatIsLostInOneMinusFStillCounts() {
        Field gradient = sample(cells(0.125, 8), x -> Math.sin(7 * PI * x[0]));
        Field got = solver("cauchy", "depth=1 want=gradient edges=fixed:0 steps=1e18")
                .solve(Map.of("value", times(0, gradient), "gradient", gradient))
                .field();
        double cosh = Math.cosh(7 * PI);
        assertThat(error(got, times(cosh, gradient))).isCloseTo(Math.exp(-1e18 / (cosh * cosh)), within(1e-9));
    }

    @Test
    void aModeWithNoGainLeftGrowsByZAtEachStep() {
        Field got = solver("backward-heat", "diffusivity=1 time=1 gamma=1 edges=fixed:0 steps=1000")
                .solve(Map.of("later", sine(90)))
                .field();
        assertThat(error(got, times(1000, sine(90)))).isLessThan(1e-10);
    }

    @Test
    void theCutOffGivesTheLimitBelowItAndZAbove() {
        Field got = solver("backward-heat", "diffusivity=1 time=0.01 gamma=0.5 edges=fixed:0 cutoff=10 smoothing=none")
                .solve(Map.of("later", plus(sine(3), 1, sine(4))))
                .field();
        assertThat(error(got, plus(times(Math.exp(0.09 * PI * PI), sine(3)), 0.5, sine(4))))
                .isLessThan(1e-12);
    }

    @Test
    void smoothingKeepsWavenumbersUpToOneOverH() {
        Solution solution = solver(
                        "backward-heat", "diffusivity=1 time=0.01 gamma=1 edges=fixed:0 steps=1 smoothing=0.1")
                .solve(Map.of("later", plus(sine(3), 1, sine(4))));
        assertThat(error(solution.field(), sine(3))).isLessThan(1e-12);
        assertThat(solution.summary().smoothing()).isCloseTo(0.1, within(1e-15));
    }

    @Test
    void theDefaultGammaSolvesTheLowestModeInOneStep() {
        Field got = solver("backward-heat", "diffusivity=1 time=0.1 edges=fixed:0 steps=1")
                .solve(Map.of("later", sine(1)))
                .field();
        assertThat(error(got, times(Math.exp(0.1 * PI * PI), sine(1)))).isLessThan(1e-12);
    }

    @Test
    void gammaMustStayBelowTwiceTheDefault() {
        String options = "diffusivity=1 time=0.1 edges=fixed:0 steps=5000 smoothing=0.25 gamma=";
        Map<String, Field> later = Map.of("later", sine(1));
        assertThat(error(
                        solver("backward-heat", options + 5.3).solve(later).field(),
                        times(Math.exp(0.1 * PI * PI), sine(1))))
                .isLessThan(1e-9);
        assertThatThrownBy(() -> solver("backward-heat", options + 5.4).solve(later))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("gamma", "5.366");
    }

    @Test
    void theAPrioriChoiceMinimisesTheCorrectedBound() {
        Summary summary = solver(
                        "backward-heat", "diffusivity=1 time=0.01 edges=fixed:0 noise=1e-4 bound=50 smoothness=2")
                .solve(Map.of("later", sine(1)))
                .summary();
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int n = 1; n < 20; n++) {
            double bound = 50 / (1 + Math.pow((n + 1) * PI, 2)) + 1e-4 * Math.exp(0.01 * n * n * PI * PI);
            best = bound < least ? n : best;
            least = Math.min(least, bound);
        }
        assertThat(summary.method()).isEqualTo("cutoff");
        assertThat(summary.smoothing()).isCloseTo(1 / Math.sqrt(50 / 1e-4 - 1), within(1e-12));
        assertThat(summary.cutoff()).isCloseTo(best * PI, within(1e-9));
        assertThat(summary.errorBound()).isCloseTo(least, within(1e-12));
    }

    @Property(tries = 40, seed = "11")
    void theAPrioriBoundHolds(
            @ForAll @IntRange(min = 1, max = 30) int mode,
            @ForAll @IntRange(min = 1, max = 3) int order,
            @ForAll @IntRange(max = 2) int problem) {
        double k = mode * PI;
        double norm = Math.pow(1 + k * k, order / 2.0) * rms(sine(mode));
        String known = " edges=fixed:0 noise=0.0013 smoothness=" + order + " bound=" + norm;
        Field zero = noisy(times(0, sine(1)), 1e-3, 99);
        Solution solution = switch (problem) {
            case 0 ->
                solver("backward-heat", "diffusivity=1 time=0.002" + known)
                        .solve(Map.of("later", noisy(times(Math.exp(-0.002 * k * k), sine(mode)), 1e-3, mode)));
            case 1 ->
                solver("cauchy", "depth=0.1" + known)
                        .solve(Map.of(
                                "value",
                                noisy(times(1 / Math.cosh(0.1 * k), sine(mode)), 1e-3, mode),
                                "gradient",
                                zero));
            default ->
                solver("wave", "speed=1 time=0.137" + known)
                        .solve(Map.of(
                                "first",
                                zero,
                                "second",
                                noisy(times(Math.sin(0.137 * k) / k, sine(mode)), 1e-3, mode)));
        };
        assertThat(rms(plus(solution.field(), -1, sine(mode))))
                .isLessThanOrEqualTo(solution.summary().errorBound());
    }
}
