package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Rough measures of a sensor's noise that need no model. NaN is passed over. */
public final class Jitter {
    private static final double MEDIAN_OF_NORMAL = 0.6745; // Of its size, in standard deviations
    private static final int VALUES_PER_LAG = 20; // Empirical: fewer give too erratic a median
    private static final double LEVEL = 1.45; // Empirical: differences that grow less as the lag doubles are level
    private static final double FILTERED = 2.5; // Empirical: and this far above the nearest, they are not white
    static final double ONE_QUANTUM = 1.3; // Empirical: a step that was rounded again is within this ratio
    private static final double MOST_CHANGES = 0.95; // Empirical: a sensor that changes more often is not coarse

    private Jitter() {}

    /** The standard deviation that white noise would need to give these third differences, or 0 for too few. */
    public static double of(double[] readings) {
        return atLag(Arrays.stream(readings).filter(Double::isFinite).toArray(), 1);
    }

    /**
     * The size of noise that a logger has filtered, or 0 if there is none. Its differences grow with the lag and then
     * level off, where those of a signal go on growing or, if it is periodic, fall again.
     */
    public static double filtered(double[] readings, double longestLag) {
        double[] values = Arrays.stream(readings).filter(Double::isFinite).toArray();
        double nearest = atLag(values, 1);
        for (int lag = 2; lag <= longestLag && VALUES_PER_LAG * lag < values.length; lag += (lag + 2) / 3) {
            double[] sizes = {atLag(values, lag), atLag(values, lag * 3 / 2), atLag(values, 2 * lag)};
            DoubleSummaryStatistics level = Arrays.stream(sizes).summaryStatistics();
            if (level.getMax() < LEVEL * level.getMin()) {
                return level.getMin() > FILTERED * nearest ? level.getAverage() : 0;
            }
        }
        return 0;
    }

    static double atLag(double[] values, int lag) {
        double[] sizes = Arrays.stream(jerks(values, lag)).map(Math::abs).toArray();
        return sizes.length == 0 ? 0 : Dense.quantile(sizes, 0.5) / MEDIAN_OF_NORMAL / Math.sqrt(20);
    }

    /** Third differences. */
    static double[] jerks(double[] values, int lag) {
        return IntStream.range(3 * lag, values.length)
                .mapToDouble(i -> values[i] - 3 * values[i - lag] + 3 * values[i - 2 * lag] - values[i - 3 * lag])
                .toArray();
    }

    /** The step in which the sensor reads, if it is coarse enough for readings to repeat, and otherwise 0. */
    public static double quantum(double[] readings) {
        double[] values = Arrays.stream(readings).filter(Double::isFinite).toArray();
        double[] changes = IntStream.range(1, values.length)
                .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
                .filter(change -> change > 0)
                .toArray();
        double least = Arrays.stream(changes).min().orElse(0);
        long alike = Arrays.stream(changes)
                .filter(change -> change < ONE_QUANTUM * least)
                .count();
        return alike >= 3 && changes.length < MOST_CHANGES * (values.length - 1) ? least : 0;
    }
}
