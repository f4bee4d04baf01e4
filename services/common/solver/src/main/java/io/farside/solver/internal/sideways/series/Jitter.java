package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Rough measures of a sensor's noise that need no model. NaN is passed over. */
public final class Jitter {
    private static final double MEDIAN_OF_NORMAL = 0.6745;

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
        for (int lag = 2; lag <= longestLag && 20 * lag < values.length; lag += (lag + 2) / 3) {
            DoubleSummaryStatistics level = DoubleStream.of(
                            atLag(values, lag), atLag(values, lag * 3 / 2), atLag(values, 2 * lag))
                    .summaryStatistics();
            if (level.getMax() < 1.45 * level.getMin()) {
                return level.getMin() > 2.5 * nearest ? level.getAverage() : 0;
            }
        }
        return 0;
    }

    private static double atLag(double[] values, int lag) {
        double[] differences = IntStream.range(3 * lag, values.length)
                .mapToDouble(
                        i -> Math.abs(values[i] - 3 * values[i - lag] + 3 * values[i - 2 * lag] - values[i - 3 * lag]))
                .toArray();
        return differences.length == 0 ? 0 : Vectors.quantile(differences, 0.5) / MEDIAN_OF_NORMAL / Math.sqrt(20);
    }

    /** The step in which the sensor reads, if it is coarse enough for readings to repeat, and otherwise 0. */
    public static double quantum(double[] readings) {
        double[] values = Arrays.stream(readings).filter(Double::isFinite).toArray();
        double[] changes = IntStream.range(1, values.length)
                .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
                .filter(change -> change > 0)
                .toArray();
        double least = Arrays.stream(changes).min().orElse(0);
        long alike =
                Arrays.stream(changes).filter(change -> change < 1.3 * least).count();
        return alike >= 3 && changes.length < 0.95 * (values.length - 1) ? least : 0;
    }
}
