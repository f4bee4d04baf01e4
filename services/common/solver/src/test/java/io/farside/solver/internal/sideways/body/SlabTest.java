package io.farside.solver.internal.sideways.body;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlabTest {
    private static final double DIFFUSIVITY = 7e-6;

    /** An insulated slab, heated periodically at its face, has the temperature cosh(k (L − x)) / (k sinh(k L)). */
    @ParameterizedTest
    @CsvSource({"0.04, 0.004, 0.2", "0.01, 0.01, 0.05", "0.5, 0.002, 1"})
    void answersPeriodicHeatingAsTheExactSolutionDoes(double thickness, double depth, double step) {
        assertExact(new Slab(DIFFUSIVITY, thickness, false).reduce(new double[] {depth}, step), 0, depth, thickness);
    }

    private static void assertExact(ReducedModel model, int sensor, double depth, double thickness) {
        double seconds = model.unit() * model.unit() / DIFFUSIVITY;
        for (double period = 3 * depth * depth / DIFFUSIVITY; period < 3e3 * seconds; period *= 2.3) {
            double frequency = 2 * Math.PI / period * seconds;
            Complex k = new Complex(0, frequency).sqrt().divide(model.unit());
            Complex exact = k.multiply(thickness - depth)
                    .cosh()
                    .divide(k.multiply(thickness).sinh().multiply(k).multiply(model.unit()));
            Complex found = Complex.ZERO;
            for (int mode = 0; mode < model.size(); mode++) {
                double weight = model.atSource(0)[mode] * model.atSensor(sensor)[mode];
                found = found.add(new Complex(weight).divide(new Complex(model.rates()[mode], frequency)));
            }
            assertThat(found.subtract(exact).abs())
                    .as("a period of %s s", period)
                    .isLessThan(3e-3 * exact.abs());
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 0, 0", "0, -2, 0", "-1, 1, 2"})
    void movesItsSensorsAndItsBackWithoutNewModes(double first, double second, double back) {
        Rig stated = RigOptions.parse(Map.of(
                "sensor",
                "a@5mm+-0.5mm,b@12mm+-0.5mm",
                "diffusivity",
                "" + DIFFUSIVITY,
                "back",
                "insulated",
                "thickness",
                "30mm+-2mm"));
        Rig other = stated.at(new double[] {first, second, back, 0});
        ReducedModel model =
                stated.conductors(0.2, 100).get(0).reduce(stated.depths(), 0.2).moved(stated, other);

        assertThat(other.depths())
                .containsExactly(new double[] {5e-3 + 5e-4 * first, 12e-3 + 5e-4 * second}, within(1e-12));
        for (int sensor = 0; sensor < 2; sensor++) {
            assertExact(model, sensor, other.depths()[sensor], other.thickness().orElseThrow());
        }
    }
}
