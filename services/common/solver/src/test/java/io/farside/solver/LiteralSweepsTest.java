package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.FiniteDifferences.plus;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** The closed form is what sweeps by finite differences converge to, at second order in their spacing. */
@ParameterizedClass
@CsvSource({"fixed:0,fixed:0", "insulated,insulated", "insulated,fixed:0", "fixed:2,fixed:-1", "periodic,periodic"})
class LiteralSweepsTest {
    private static final int SWEEPS = 7;

    private final String low;
    private final String high;

    LiteralSweepsTest(String low, String high) {
        this.low = low;
        this.high = high;
    }

    /** A smooth pulse, on the line that joins the fixed values if it is a value. */
    private Field pulse(int count, double centre, boolean value) {
        double line = value && low.equals("fixed:2") ? 1 : 0;
        return sample(
                cells(1.0 / count, count), x -> line * (2 - 3 * x[0]) + Math.exp(-Math.pow((x[0] - centre) / 0.11, 2)));
    }

    private double difference(
            String problem, String options, Map<String, Field> inputs, UnaryOperator<double[]> sweep) {
        Field guess = inputs.get("guess");
        double[] phi = guess.values();
        for (int i = 0; i < SWEEPS; i++) {
            phi = sweep.apply(phi);
        }
        Solver solver = solver(problem, options + " steps=" + SWEEPS + " edges=" + low + "," + high);
        return error(solver.solve(inputs).field(), new Field(guess.layout(), phi));
    }

    private static void assertConverges(IntToDoubleFunction difference) {
        double fine = difference.applyAsDouble(120);
        assertThat(fine).isLessThan(0.02).isLessThan(difference.applyAsDouble(60) / 3);
    }

    @Test
    void backwardHeat() {
        assertConverges(count -> {
            FiniteDifferences rod = new FiniteDifferences(count, low, high);
            Field later = pulse(count, 0.45, true);
            return difference(
                    "backward-heat",
                    "diffusivity=0.5 time=0.02 gamma=1.5",
                    Map.of("later", later, "guess", pulse(count, 0.6, true)),
                    phi -> plus(phi, -1.5, plus(rod.diffuse(phi, 0.01), -1, later.values())));
        });
    }

    @Test
    void wave() {
        assertConverges(count -> {
            FiniteDifferences string = new FiniteDifferences(count, low, high);
            Field first = pulse(count, 0.45, true);
            Field second = pulse(count, 0.55, true);
            return difference(
                    "wave",
                    "speed=1 time=0.17",
                    Map.of("first", first, "second", second, "guess", pulse(count, 0.5, false)),
                    phi -> string.velocityAfter(
                            second.values(), string.velocityAfter(first.values(), phi, 0.17), -0.17));
        });
    }

    @Test
    void cauchyGradient() {
        assertConverges(count -> {
            FiniteDifferences wall = new FiniteDifferences(count, low, high);
            Field value = pulse(count, 0.45, true);
            Field gradient = pulse(count, 0.55, false);
            double[] outward = Fields.times(-1, gradient).values();
            return difference(
                    "cauchy",
                    "depth=0.1 want=gradient",
                    Map.of("value", value, "gradient", gradient, "guess", pulse(count, 0.5, false)),
                    phi -> wall.wall(wall.wall(value.values(), phi, 0.1)[0], outward, 0.1)[1]);
        });
    }

    @Test
    void cauchyValue() {
        assertConverges(count -> {
            FiniteDifferences wall = new FiniteDifferences(count, low, high);
            Field value = pulse(count, 0.45, true);
            Field gradient = pulse(count, 0.55, false);
            double[] outward = Fields.times(-1, gradient).values();
            return difference(
                    "cauchy",
                    "depth=0.1",
                    Map.of("value", value, "gradient", gradient, "guess", pulse(count, 0.5, true)),
                    phi -> wall.wall(value.values(), wall.wall(phi, outward, 0.1)[1], 0.1)[0]);
        });
    }
}
