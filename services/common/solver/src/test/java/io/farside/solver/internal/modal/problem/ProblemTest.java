package io.farside.solver.internal.modal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Responses against the table of F and z in docs/method.md, and against solves that know nothing of it. */
class ProblemTest {
    private static final double F = 0.7;
    private static final double G = -1.3;
    private static final double T = 0.2;
    private static final Wall UNIFORM = new Wall(List.of(new Wall.Layer(T, 1)), Double.POSITIVE_INFINITY);

    private static void assertSweep(Response response, double primary, double auxiliary, double factor, double z) {
        assertThat(response.gap()).isCloseTo(1 - factor, withinPercentage(1e-8));
        assertThat(response.gap() * response.limit(primary, auxiliary)).isCloseTo(z, withinPercentage(1e-8));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 2, 9})
    void responsesAreTheClosedForms(double k) {
        assertSweep(new BackwardHeat(0.3, T, 1.5).at(k), F, 0, 1 - 1.5 * Math.exp(-0.3 * k * k * T), 1.5 * F);
        double cos = Math.cos(3 * k * T);
        assertSweep(new Wave(3, T).at(k), G, F, cos * cos, 3 * k * Math.sin(3 * k * T) * (G - cos * F));
        double tanh = Math.tanh(k * T);
        double sech = 1 / Math.cosh(k * T);
        assertSweep(new Cauchy(UNIFORM, false, 0, 1, 1).at(k), F, G, tanh * tanh, sech * (k * tanh * F + G));
        assertSweep(new Cauchy(UNIFORM, false, 0, 1, 0).at(k), F, G, tanh * tanh, sech * (F + tanh * G / k));
        assertSweep(new Cauchy(UNIFORM, true, 0, 1, 0).at(k), F, 0, tanh * tanh, sech * (F + tanh * F));
    }

    @Test
    void theDeepestModesKeepAGapAndAFiniteLimit() {
        for (Problem problem : List.of(new BackwardHeat(1, T, 1), new Cauchy(UNIFORM, false, 0, 1, 1))) {
            assertThat(problem.at(1e9).gap()).isPositive();
            assertThat(problem.at(1e9).limit(F, G)).isFinite();
        }
    }

    @Test
    void theEnvelopeIsInverted() {
        assertThat(new BackwardHeat(1, T, 1).wavenumberAt(0.01, 100))
                .isCloseTo(Math.sqrt(Math.log(100) / T), withinPercentage(1e-10));
    }

    /** Marches (κru′)′ = κr(around²·R²/r² + axial²)u inwards by central differences, from a cooled face. */
    @ParameterizedTest
    @CsvSource({"Infinity,0,0", "Infinity,30,40", "0.15,0,0", "0.15,40,0", "0.15,0,40", "0.15,20,60"})
    void aLayeredWallMatchesFiniteDifferences(double radius, double around, double axial) {
        double cooling = 15;
        double step = 1e-5;
        double value = F;
        double flow = cooling * F + G;
        for (int cell = 0; cell < 7000; cell++) {
            double conductivity = cell < 1000 ? 45 : 2;
            double area = 1 - (cell + 0.5) * step / radius;
            value += step / 2 * flow / (conductivity * area);
            flow += step * conductivity * area * (Math.pow(around / area, 2) + axial * axial) * value;
            value += step / 2 * flow / (conductivity * area);
        }
        Wall wall = new Wall(List.of(new Wall.Layer(0.01, 45), new Wall.Layer(0.06, 2)), radius);
        double k = Math.hypot(around, axial);
        assertThat(new Cauchy(wall, false, cooling, 1, 0).at(k, axial).limit(F, G))
                .isCloseTo(value, withinPercentage(1e-3));
        assertThat(new Cauchy(wall, false, cooling, 1, 1).at(k, axial).limit(F, G))
                .isCloseTo(flow, withinPercentage(1e-3));
    }

    /** The sweeps carry 60 digits, since in doubles F would round to 1. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1e-9, 9e-6, 1e-3, 0.3, 0.5, 1, 1.7})
    void stepsAreLiteralSweeps(double gap) {
        MathContext digits = new MathContext(60);
        BigDecimal z = new BigDecimal(gap);
        BigDecimal factor = BigDecimal.ONE.subtract(z, digits);
        BigDecimal fromZero = BigDecimal.ZERO;
        BigDecimal ofGuess = BigDecimal.ONE;
        for (int steps = 0; steps <= 200; steps++) {
            Rule rule = Rule.Steps.plain(steps);
            assertThat(rule.kept(1, gap, 0)).isCloseTo(fromZero.doubleValue(), withinPercentage(1e-10));
            assertThat(rule.fromGuess(1, gap)).isCloseTo(ofGuess.doubleValue(), withinPercentage(1e-10));
            fromZero = fromZero.multiply(factor, digits).add(z, digits);
            ofGuess = ofGuess.multiply(factor, digits);
        }
    }

    @Test
    void aboveTheCutOffASweepLeavesOnlyZ() {
        for (Rule rule : List.of(new Rule.Steps(1_000_000, 5), new Rule.CutOff(5))) {
            assertThat(List.of(rule.kept(5, 0.2, 0), rule.kept(6, 0.2, 0), rule.fromGuess(6, 0.2)))
                    .containsExactly(1.0, 0.2, 0.0);
        }
    }
}
