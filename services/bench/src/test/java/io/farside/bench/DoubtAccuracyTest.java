package io.farside.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DoubtAccuracyTest {
    /** Under a steady flux q, a deep body's surface rises by 2q √(t / (π k ρc)). */
    @Test
    void theSimulatedBodyFollowsTheExactSolution() {
        double[] surface = new RealSlab(0.06, (x, u) -> 28, (x, u) -> 4e6, (time, u) -> 1e5, (time, u) -> 0, 20)
                .temperatures(1, 0, 31, 0)[0];

        assertThat(surface[30] - 20).isCloseTo(2e5 * Math.sqrt(30 / (Math.PI * 28 * 4e6)), withinPercentage(0.2));
    }

    @ParameterizedTest
    @EnumSource(names = {"TWO_SENSORS", "SOIL"})
    void theBandHoldsOnlyWithItsDoubts(RoughLog rig) {
        List<DoubtAccuracy.Score> scores = DoubtAccuracy.scores(rig::score, new Random(1), 4);

        double covered = scores.stream()
                .mapToDouble(DoubtAccuracy.Score::covered)
                .average()
                .orElseThrow();
        assertThat(covered)
                .isGreaterThan(0.85)
                .isGreaterThan(scores.stream()
                        .mapToDouble(DoubtAccuracy.Score::coveredAsExact)
                        .average()
                        .orElseThrow());
        assertThat(DoubtAccuracy.bandOverError(scores)).isLessThan(2);
    }
}
