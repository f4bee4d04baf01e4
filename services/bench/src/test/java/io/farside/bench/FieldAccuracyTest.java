package io.farside.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    /** A plume's grain could pass for stripes, and ripples for white noise. */
    @ParameterizedTest
    @CsvSource({"cauchy, PLUME", "cauchy, RIPPLES"})
    void aCoarseGridKeepsSignalAndNoiseApart(String problem, Family family) {
        assertThat(outcomes(problem, family, 12, 16).map(FieldAccuracy.Outcome::ratio))
                .allMatch(ratio -> ratio < 3);
    }

    @Test
    void theBandCountsDetailThatIsFinerThanTheGrid() {
        assertThat(outcomes("backward-heat", Family.ROUGH, 10)
                        .mapToDouble(FieldAccuracy.Outcome::held)
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.8);
    }

    private static Stream<FieldAccuracy.Outcome> outcomes(String problem, Family family, int... shape) {
        Random random = new Random(3);
        return Stream.generate(() -> Trial.draw(problem, family, shape, 0.003, random))
                .limit(12)
                .map(trial -> FieldAccuracy.Outcome.of(trial, "uniform", TextbookRules.errors(trial)));
    }
}
