package io.farside.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TotalVariationTest {
    @Test
    void eachSideOfAStepMovesByTheWeightOverItsLength() {
        Cells cells = new Cells(new int[] {20}, 0.05, false);
        double[] step = cells.sample(x -> x[0] < 0.25 ? 1 : 0);
        double[] field = new TotalVariation(cells, cells.sample(x -> 1), cells.toModes(step), 0.1).solve(0.6, 600);
        assertThat(field).containsExactly(cells.sample(x -> x[0] < 0.25 ? 1 - 0.6 / 5 : 0.6 / 15), within(1e-6));
    }

    @Test
    void noNearbyFieldCostsLessBetweenFixedWalls() {
        Random random = new Random(1);
        Cells cells = new Cells(new int[] {5, 6}, 0.2, true);
        double[] gains = random.doubles(30, 0.1, 1).toArray();
        double[] data = random.doubles(30, -1, 1).toArray();
        double[] field = new TotalVariation(cells, gains, data, 0.3).solve(0.05, 2000);
        for (int move = 0; move < 2 * field.length; move++) {
            double[] moved = field.clone();
            moved[move / 2] += move % 2 == 0 ? 1e-3 : -1e-3;
            assertThat(cost(cells, gains, data, moved)).isGreaterThan(cost(cells, gains, data, field));
        }
    }

    private static double cost(Cells cells, double[] gains, double[] data, double[] u) {
        double[] modes = cells.toModes(u);
        return IntStream.range(0, 30)
                .mapToDouble(i -> {
                    int walls = (i % 6 % 5 == 0 ? 1 : 0) + (i / 6 % 4 == 0 ? 1 : 0);
                    double slope = Math.hypot(i % 6 < 5 ? u[i + 1] - u[i] : 0, i < 24 ? u[i + 6] - u[i] : 0);
                    return Math.pow(gains[i] * modes[i] - data[i], 2) / 2
                            + 0.05 * Math.hypot(slope, Math.sqrt(2 * walls) * u[i]);
                })
                .sum();
    }

    @Test
    void theSearchFindsWhatALongScanOfWeightsDoes() {
        Trial trial = Trial.draw("backward-heat", Family.DISCS, new int[] {20, 24}, 0.01, new Random(2));
        double scanned = IntStream.range(0, 12)
                .mapToObj(step -> new TotalVariation(trial.cells(), trial.gains(), trial.data(), 0.2)
                        .solve(1e-6 * Math.pow(2, step), 600))
                .mapToDouble(trial::error)
                .min()
                .orElseThrow();
        assertThat(TotalVariation.tunedError(trial)).isLessThan(1.05 * scanned);
    }
}
