package io.farside.solver.internal.sideways.body;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlabTest {
    private static final double DIFFUSIVITY = 7e-6;

    /** An insulated slab, heated periodically at its face, has the temperature cosh(k (L − x)) / (k sinh(k L)). */
    @ParameterizedTest
    @CsvSource({"0.04, 0.004, 0.2", "0.01, 0.01, 0.05", "0.5, 0.002, 1"})
    void answersPeriodicHeatingAsTheExactSolutionDoes(double thickness, double depth, double step) {
        ReducedModel model = new Slab(DIFFUSIVITY, thickness, false).reduce(new double[] {depth}, step);
        double seconds = model.unit() * model.unit() / DIFFUSIVITY;
        for (double period = 3 * seconds; period < 3e3 * seconds; period *= 2.3) {
            double frequency = 2 * Math.PI / period * seconds;
            Complex k = new Complex(0, frequency).sqrt().divide(model.unit());
            Complex exact = k.multiply(thickness - depth)
                    .cosh()
                    .divide(k.multiply(thickness).sinh().multiply(k).multiply(model.unit()));
            Complex found = Complex.ZERO;
            for (int mode = 0; mode < model.size(); mode++) {
                double weight = model.atSource(0)[mode] * model.atSensor(0)[mode];
                found = found.add(new Complex(weight).divide(new Complex(model.rates()[mode], frequency)));
            }
            assertThat(found.subtract(exact).abs())
                    .as("a period of %s s", period)
                    .isLessThan(3e-3 * exact.abs());
        }
    }
}
