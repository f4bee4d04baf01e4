package io.farside.solver.internal.survey.lines;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.Layout;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinesTest {
    /** Ten wavering lines 100 m apart, and two tie lines. */
    @ParameterizedTest
    @CsvSource({"0,20,1", "0.6,10,1", "2.2,2,2"})
    void linesAreFoundAtAnyHeading(double heading, double step, double jitter) {
        Random random = new Random(1);
        int each = (int) (1000 / step);
        double[] x = new double[12 * each];
        double[] y = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            int line = i % 12;
            int station = i / 12;
            double along = step * station + jitter * random.nextGaussian();
            double across = 6 * Math.sin(along / 150 + line) + jitter * random.nextGaussian();
            double u = line < 10 ? along : 250 + 500 * (line - 10) + across;
            double v = line < 10 ? 100 * line + across : along - 50;
            x[i] = u * Math.cos(heading) - v * Math.sin(heading);
            y[i] = u * Math.sin(heading) + v * Math.cos(heading);
        }
        int[] found = Lines.families(x, y).get(0);
        Map<Integer, Integer> truths = new HashMap<>();
        int right = 0;
        for (int i = 0; i < x.length; i++) {
            truths.putIfAbsent(found[i], i % 12);
            right += found[i] >= 0 && truths.get(found[i]) == i % 12 ? 1 : 0;
        }
        assertThat(right).isGreaterThan(x.length * 3 / 4);
        assertThat(truths.keySet().stream().filter(line -> line >= 0)).hasSizeBetween(12, 14);
    }

    @Test
    void stripesInALargeGridAreToldFromNoiseAndFromLongAnomalies() {
        Random random = new Random(2);
        Layout.Grid grid = Layout.Grid.ofShape(120, 150);
        double[] offsets = random.doubles(150).toArray();
        double[] clean = new double[grid.size()];
        double[] striped = new double[grid.size()];
        for (int i = 0; i < clean.length; i++) {
            clean[i] = 1e4 / (100 + Math.pow(i % 150 - 70, 2)) + 0.3 * random.nextGaussian();
            striped[i] = clean[i] + offsets[i % 150];
        }
        assertThat(Stripes.areIn(grid, clean)).isFalse();
        assertThat(Stripes.areIn(grid, striped)).isTrue();
    }
}
