package io.farside.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.Readings;
import io.farside.solver.SidewaysHeat;
import io.farside.solver.SurfaceHistory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SidewaysAccuracyTest {
    private static final double[] TIMES =
            IntStream.range(0, 400).mapToDouble(row -> row * 0.01).toArray();

    @Test
    void theSimulationMatchesTheExactProfileUnderASteadyFlux() {
        double[][] found = HeatedSlab.INSULATED.temperatures(time -> 1, TIMES, 0, 1);
        assertThat(found[0][300]).isCloseTo(3 + 1.0 / 3, within(1e-4));
        assertThat(found[1][300]).isCloseTo(3 - 1.0 / 6, within(1e-4));
    }

    @Test
    void becksMethodRecoversAStepFromExactReadings() {
        double[] readings = HeatedSlab.INSULATED.temperatures(time -> time > 1 ? 2 : 0, TIMES, 0.3)[0];
        double[] flux = new FunctionSpecification(TIMES, 0.3).solve(readings, 3).flux();
        assertThat(flux[90]).isZero();
        assertThat(flux[150]).isCloseTo(2, within(1e-3));
    }

    @Test
    void farsideBeatsBecksTunedMethodOnAQuench() {
        assertThat(SidewaysAccuracy.scores(FluxFamily.QUENCH, new Random(1), 1))
                .hasSize(4)
                .allSatisfy(score -> {
                    assertThat(score.temperature()).isLessThan(1);
                    assertThat(score.flux()).isLessThan(1);
                    assertThat(score.fluxCovered()).isGreaterThan(0.9);
                    assertThat(score.warned()).isFalse();
                });
    }

    @Test
    void farsideRecoversFiniteDifferencesWithACooledBackAndSideLoss() {
        DoubleUnaryOperator heating = time -> Math.exp(-Math.pow((time - 2) / 0.3, 2));
        double[][] exact = new HeatedSlab(3, 1.5).temperatures(heating, TIMES, 0, 0.3, 0.7);
        Random random = new Random(2);
        List<double[]> readings = Stream.of(exact[1], exact[2])
                .map(sensor -> Arrays.stream(sensor)
                        .map(value -> value + 1e-3 * random.nextGaussian())
                        .toArray())
                .toList();
        SurfaceHistory found = SidewaysHeat.parse(Map.of(
                        "sensor",
                        "a@0.3,b@0.7",
                        "diffusivity",
                        "1",
                        "conductivity",
                        "1",
                        "loss",
                        "1.5",
                        "ambient",
                        "0"))
                .solve(new Readings(TIMES, readings, 1));
        assertThat(found.temperature().values()).containsExactly(exact[0], within(0.004));
        assertThat(found.flux().orElseThrow().values())
                .containsExactly(Arrays.stream(TIMES).map(heating).toArray(), within(0.02));
    }
}
