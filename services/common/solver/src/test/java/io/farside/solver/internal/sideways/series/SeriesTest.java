package io.farside.solver.internal.sideways.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeriesTest {
    private static final double[] TIMES =
            IntStream.range(0, 2000).asDoubleStream().toArray();

    private static double[] noisyWave(double noise) {
        Random random = new Random(1);
        return Arrays.stream(TIMES)
                .map(time -> 50 * Math.sin(time / 200) + noise * random.nextGaussian())
                .toArray();
    }

    @Test
    void gaugesNoiseOnASteepCurve() {
        assertThat(Jitter.of(noisyWave(0.01))).isCloseTo(0.01, within(0.001));
    }

    @Test
    void findsTheStepOfACoarseSensorOnly() {
        assertThat(Jitter.quantum(Arrays.stream(noisyWave(0.1))
                        .map(value -> Math.rint(4 * value) / 4)
                        .toArray()))
                .isEqualTo(0.25);
        assertThat(Jitter.quantum(noisyWave(0.1))).isZero();
    }

    @Test
    void blanksASpikeAndAStuckSpellAndNothingElse() {
        double[] readings = noisyWave(0.1);
        readings[300] += 20;
        Arrays.fill(readings, 900, 930, readings[900]);
        assertThat(Screening.blankFaults(TIMES, readings, 100, Double.NaN))
                .containsExactly(IntStream.concat(IntStream.of(300), IntStream.range(900, 930))
                        .toArray());
    }

    @Test
    void averagesTheReadingsOfABinAndCountsThem() {
        double[][] values = {{1, 3, Double.NaN, 10, 20}};
        TimeBins bins = TimeBins.none(1).with(new double[] {0, 1, 2, 3, 4}, values, 0, 5, 2.5);
        assertThat(bins.means()[0]).containsExactly(2, 15);
        assertThat(bins.counts()[0]).containsExactly(2, 2);
        assertThat(bins.time(1)).isEqualTo(3.5);
    }
}
