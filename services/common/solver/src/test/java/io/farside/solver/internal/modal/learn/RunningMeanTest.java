package io.farside.solver.internal.modal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.numeric.Dense;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RunningMeanTest {
    private static final int FRAMES = 150;

    /** Frame n is 1 in mode n alone, so a mean's coefficients are its frames' weights. */
    private static ModalFrame frame(int number) {
        double[] unit = new double[FRAMES];
        unit[number] = 1;
        FittedInput channel = new FittedInput("a", unit, new double[0], null, 0, null, new BitSet(), Optional.empty());
        return new ModalFrame(null, 1, List.of(channel), new double[0], null, List.of());
    }

    @Test
    void covariancesAreThoseOfTheWeightsThroughEveryKindOfRestart() {
        Random random = new Random(1);
        List<RunningMean> means = IntStream.range(0, 3)
                .mapToObj(place -> RunningMean.of(frame(0), place))
                .toList();
        for (int number = 1; number < FRAMES; number++) {
            List<RunningMean> all = RunningMean.with(means, new int[] {3, 12, 64}, frame(number), 1, FRAMES);
            for (int longer = 0; longer < all.size(); longer++) {
                double[] weights = all.get(longer).inputs().get(0).coefficients();
                assertThat(Dense.sum(weights)).isCloseTo(1, within(1e-12));
                assertThat(all.get(longer).variance()).isCloseTo(Dense.dot(weights, weights), within(1e-12));
                for (RunningMean shorter : all.subList(0, longer)) {
                    double[] difference = weights.clone();
                    Dense.addScaled(difference, -1, shorter.inputs().get(0).coefficients());
                    assertThat(all.get(longer).varianceFrom(shorter))
                            .isCloseTo(Dense.dot(difference, difference), within(1e-12));
                }
            }
            int agreed = Math.min(random.nextInt(30), 3);
            means = RunningMean.chosen(all, new int[] {Math.min(agreed, 1), Math.min(agreed, 2), agreed});
        }
    }
}
