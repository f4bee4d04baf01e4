package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Virtual sensors, and the spectrum that explains a result. */
class ProbesTest {
    private static final Solver SOLVER = solver("backward-heat", "diffusivity=1 time=0.002 edges=insulated");

    private static Solution hill() {
        Field later =
                sample(cells(0.05, 10, 20), x -> 5 + Math.cos(Math.PI * x[0]) * Math.exp(-0.002 * Math.PI * Math.PI));
        return SOLVER.solve(Map.of("later", noisy(later, 1e-4, 1)));
    }

    @Test
    void eachStatisticReadsItsPlace() {
        Solution hill = hill();
        assertThat(hill.read(Probe.parse("point", "230mm,0.1", "")).value())
                .isCloseTo(5 + Math.cos(0.225 * Math.PI), within(1e-3));
        assertThat(hill.read(Probe.parse("max", "1,0.5", "0.5,0")).value())
                .isCloseTo(5 + Math.cos(0.525 * Math.PI), within(1e-3));
        assertThat(hill.read(Probe.parse("min", "", "")).value())
                .isCloseTo(5 + Math.cos(0.975 * Math.PI), within(1e-3));
        assertThat(hill.read(Probe.parse("mean", "0,0", "0.5,0.5")).value()).isCloseTo(5 + 2 / Math.PI, within(2e-3));
        assertThatThrownBy(() -> hill.read(Probe.parse("point", "0.1,0.9", "")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("whose y runs from");
    }

    /** Over many random fields, a mean's errors scatter as stated, which is far less than a point's do. */
    @Test
    void aMeansUncertaintyComesFromTheCovariance() {
        Layout line = cells(0.01, 100);
        Random random = new Random(2);
        double squaredScores = 0;
        for (int trial = 0; trial < 60; trial++) {
            double[] amplitudes = IntStream.range(0, 60)
                    .mapToDouble(m -> random.nextGaussian() / (1 + m * m / 16.0))
                    .toArray();
            Field[] fields = new Field[2];
            for (int later = 0; later < 2; later++) {
                double time = 0.002 * later;
                fields[later] = sample(
                        line,
                        x -> IntStream.range(0, 60)
                                .mapToDouble(m -> amplitudes[m]
                                        * Math.cos(m * Math.PI * x[0])
                                        * Math.exp(-time * m * m * Math.PI * Math.PI))
                                .sum());
            }
            Solution solution = SOLVER.solve(Map.of("later", noisy(fields[1], 0.01, random.nextLong())));
            Reading mean = solution.read(Probe.parse("mean", "0.2", "0.6"));
            double truth = IntStream.range(20, 60)
                    .mapToDouble(i -> fields[0].values()[i])
                    .average()
                    .orElseThrow();
            squaredScores += Math.pow((mean.value() - truth) / mean.standardDeviation(), 2) / 60;
            assertThat(mean.standardDeviation())
                    .isLessThan(solution.standardDeviation().values()[40] / 4);
        }
        assertThat(Math.sqrt(squaredScores)).isBetween(0.6, 1.5);
    }

    @Test
    void withOpenEdgesTheSpectrumStillLevelsOffAtTheNoiseFloor() {
        Field later = noisy(sample(cells(0.03, 30, 32), Fields.spots(0.002)), 0.01, 3);
        Solution solution = solver("backward-heat", "diffusivity=1 time=0.002").solve(Map.of("later", later));
        double ratio = solution.spectrum().stream()
                .filter(band -> band.wavenumber() > 1.3 * solution.summary().cutoff())
                .mapToDouble(band -> band.data() / band.noise())
                .average()
                .orElseThrow();
        assertThat(ratio).isBetween(0.8, 1.2);
    }

    @Test
    void theSpectrumShowsWhyTheCutOffIsWhereItIs() {
        Solution hill = hill();
        Band best = hill.spectrum().stream()
                .min(Comparator.comparingDouble(Band::estimatedError))
                .orElseThrow();
        Band last = hill.spectrum().get(hill.spectrum().size() - 1);
        assertThat(best.wavenumber()).isCloseTo(hill.summary().cutoff(), within(1e-9));
        assertThat(best.data()).isGreaterThan(1000 * best.noise());
        assertThat(last.noise()).isCloseTo(1e-4, within(2e-5));
        assertThat(last.kept()).isLessThan(0.01);
    }
}
