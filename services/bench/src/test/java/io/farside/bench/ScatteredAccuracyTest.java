package io.farside.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScatteredAccuracyTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBandHoldsAmongFortySensorsOnARoughField(boolean onGrid) {
        Random random = new Random(5);
        List<Score> scores = IntStream.range(0, 8)
                .mapToObj(i -> ScatteredTrial.draw("backward-heat", Family.ROUGH, 2, 40, 0.01, onGrid, random))
                .map(trial -> trial.score("auto"))
                .toList();
        assertThat(scores.stream().mapToDouble(Score::held).average().orElseThrow())
                .isGreaterThan(0.8);
        assertThat(scores.stream().mapToDouble(Score::bandOverError).average().orElseThrow())
                .isLessThan(1.5);
    }
}
