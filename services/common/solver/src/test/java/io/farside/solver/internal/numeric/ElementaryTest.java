package io.farside.solver.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ElementaryTest {
    @Test
    void agreesWithJavasOwnOverTheWholeRange() {
        Random random = new Random(1);
        double worstExp = 0;
        double worstLog = 0;
        for (int trial = 0; trial < 200_000; trial++) {
            double x = random.nextDouble(-1, 1) * Math.pow(10, random.nextDouble(-6, 2.84));
            double power = StrictMath.exp(x);
            worstExp = Math.max(worstExp, Math.abs(Elementary.exp(x) / power - 1));
            worstLog = Math.max(
                    worstLog, Math.abs(Elementary.log(power) - StrictMath.log(power)) / Math.max(1, Math.abs(x)));
        }
        assertThat(worstExp).isLessThan(1e-15);
        assertThat(worstLog).isLessThan(1e-15);
    }

    @ParameterizedTest
    @ValueSource(
            doubles = {
                0,
                -0.0,
                -800,
                800,
                Double.MIN_VALUE,
                Double.NaN,
                Double.POSITIVE_INFINITY,
                Double.NEGATIVE_INFINITY
            })
    void treatsTheEndsAlike(double x) {
        assertThat(Double.valueOf(Elementary.exp(x))).isEqualTo(Double.valueOf(Math.exp(x)));
        assertThat((Float) (float) Elementary.log(x)).isEqualTo((Float) (float) Math.log(x));
    }
}
