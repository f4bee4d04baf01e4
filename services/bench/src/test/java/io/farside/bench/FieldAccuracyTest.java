package io.farside.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A slice of the benchmark, so that a change which costs accuracy fails a test. */
class FieldAccuracyTest {
    @Test
    void theDefaultMatchesATunedRuleWithHonestBands() {
        Random random = new Random(7);
        List<FieldAccuracy.Outcome> outcomes = FieldAccuracy.PROBLEMS.stream()
                .flatMap(problem -> EnumSet.range(Family.LORENTZIANS, Family.SPECKLE).stream()
                        .map(family -> Trial.draw(problem, family, new int[] {30, 40}, 0.01, random)))
                .map(trial -> FieldAccuracy.Outcome.of(trial, "auto", TextbookRules.errors(trial)))
                .toList();
        double[] ratios =
                outcomes.stream().mapToDouble(FieldAccuracy.Outcome::ratio).toArray();
        assertThat(Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow()))
                .isLessThan(1);
        assertThat(Arrays.stream(ratios).max().orElseThrow()).isLessThan(2.5);
        assertThat(outcomes.stream()
                        .mapToDouble(FieldAccuracy.Outcome::held)
                        .average()
                        .orElseThrow())
                .isBetween(0.9, 0.985);
    }
}
