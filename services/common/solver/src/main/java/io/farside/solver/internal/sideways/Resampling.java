package io.farside.solver.internal.sideways;

import io.farside.solver.SurfaceHistory;
import io.farside.solver.internal.sideways.series.Steps;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;

/** Carries estimates from the smoother's steps to the times that were asked for. */
final class Resampling {
    private static final double FORGOTTEN = 3; // Empirical: this many resolutions from a reading, nothing is known

    private final int[] before;
    private final double[] shares;
    private final double[] unseen; // From 0 to 1: how far each time is from any that the readings speak of
    private final double[] times;

    Resampling(Steps steps, double[] times, double resolution) {
        this.times = times;
        double[] stops = steps.times();
        before = new int[times.length];
        shares = new double[times.length];
        unseen = new double[times.length];
        int step = 0;
        for (int row = 0; row < times.length; row++) {
            while (step + 1 < stops.length && stops[step + 1] <= times[row]) {
                step++;
            }
            before[row] = step;
            double distance = Math.abs(times[row] - stops[step]);
            if (times[row] > stops[step] && step + 1 < stops.length) {
                shares[row] = distance / (stops[step + 1] - stops[step]);
                distance = steps.restarts().get(step + 1) ? Math.min(distance, stops[step + 1] - times[row]) : 0;
            }
            unseen[row] = distance == 0 ? 0 : Math.min(1, distance / (FORGOTTEN * resolution));
        }
    }

    /** Where nothing was seen, the surface may have been anywhere in the range that it has elsewhere. */
    SurfaceHistory.Curve curve(double[] means, double[] deviations, double level, double factor) {
        DoubleSummaryStatistics range = Arrays.stream(means).summaryStatistics();
        double reach = (range.getMax() - range.getMin()) / Math.sqrt(2);
        double[] values = new double[times.length];
        double[] doubts = new double[times.length];
        for (int row = 0; row < times.length; row++) {
            values[row] = level + factor * between(means, row);
            doubts[row] = factor * Math.hypot(between(deviations, row), unseen[row] * unseen[row] * reach);
        }
        return new SurfaceHistory.Curve(values, doubts);
    }

    private double between(double[] values, int row) {
        int step = before[row];
        return shares[row] == 0 ? values[step] : values[step] + shares[row] * (values[step + 1] - values[step]);
    }

    Optional<Double> firstUnseen() {
        return IntStream.range(0, times.length)
                .filter(row -> unseen[row] == 1)
                .mapToObj(row -> times[row])
                .findFirst();
    }
}
