package io.farside.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A slice of the benchmark, so that a change which costs accuracy fails a test. */
class AccuracyTest {
    @Test
    void theDefaultMatchesATunedRuleWithHonestBands() {
        Random random = new Random(7);
        List<Accuracy.Outcome> outcomes = Stream.of("backward-heat", "cauchy", "wave")
                .flatMap(problem -> Arrays.stream(Family.values())
                        .map(family -> Accuracy.run(Trial.draw(problem, family, new int[] {30, 40}, 0.01, random))))
                .toList();
        double[] ratios = outcomes.stream()
                .mapToDouble(outcome -> outcome.ratio(Accuracy.FARSIDE))
                .toArray();
        assertThat(Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow()))
                .isLessThan(1);
        assertThat(Arrays.stream(ratios).max().orElseThrow()).isLessThan(2.5);
        assertThat(outcomes.stream()
                        .mapToDouble(Accuracy.Outcome::covered)
                        .average()
                        .orElseThrow())
                .isBetween(0.9, 0.985);
    }
}
