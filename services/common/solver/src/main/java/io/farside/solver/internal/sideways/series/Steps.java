package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The times at which the smoother stops, and what was read there.
 *
 * @param times in seconds, ascending
 * @param values for each sensor, less the reference and over the scale; NaN where nothing was read
 * @param counts how many readings each value is the mean of
 * @param restarts the steps that know nothing of those before
 */
public record Steps(double[] times, double[][] values, int[][] counts, BitSet restarts) {
    private static final int MISSED = 6; // Empirical: fewer readings in a row go missing by chance

    public int size() {
        return times.length;
    }

    public Steps slice(int from, int to) {
        return new Steps(
                Arrays.copyOfRange(times, from, to),
                slice(values, from, to),
                slice(counts, from, to),
                restarts.get(from, to));
    }

    static double[][] slice(double[][] rows, int from, int to) {
        return Arrays.stream(rows).map(row -> Arrays.copyOfRange(row, from, to)).toArray(double[][]::new);
    }

    static int[][] slice(int[][] rows, int from, int to) {
        return Arrays.stream(rows).map(row -> Arrays.copyOfRange(row, from, to)).toArray(int[][]::new);
    }

    public Steps without(List<BitSet> dropped) {
        Steps copy = slice(0, size());
        for (int sensor = 0; sensor < values.length; sensor++) {
            double[] row = copy.values[sensor];
            dropped.get(sensor).stream().forEach(step -> row[step] = Double.NaN);
        }
        return copy;
    }

    /** The steps within the spells, of at least so many seconds, in which a sensor is not read though others are. */
    public BitSet silent(int sensor, double shortest) {
        int[] read = IntStream.range(0, size())
                .filter(step -> !Double.isNaN(values[sensor][step]))
                .toArray();
        BitSet silent = new BitSet();
        if (read.length == size()) {
            return silent;
        }
        double own = read.length > 2
                ? Dense.quantile(
                        gaps(Arrays.stream(read)
                                .mapToDouble(step -> times[step])
                                .toArray()),
                        0.5)
                : 0;
        for (int i = 0; i <= read.length; i++) {
            int from = i == 0 ? 0 : read[i - 1] + 1;
            int to = i == read.length ? size() : read[i];
            if (to > from
                    && times[to - 1] - times[from] > Math.max(shortest, MISSED * own)
                    && IntStream.range(from, to)
                                    .filter(this::isRead)
                                    .limit(MISSED)
                                    .count()
                            == MISSED) {
                silent.set(from, to);
            }
        }
        return silent;
    }

    private boolean isRead(int step) {
        return Arrays.stream(values).anyMatch(row -> !Double.isNaN(row[step]));
    }

    /** The range of all the values. */
    public double span() {
        return range(Arrays.stream(values).flatMapToDouble(Arrays::stream));
    }

    /** The widest range of one sensor. */
    public double swing() {
        return Arrays.stream(values)
                .mapToDouble(row -> range(Arrays.stream(row)))
                .max()
                .orElse(0);
    }

    private static double range(DoubleStream values) {
        DoubleSummaryStatistics seen = values.filter(Double::isFinite).summaryStatistics();
        return Math.max(0, seen.getMax() - seen.getMin());
    }

    /** The reading from which the level of an unknown state is guessed. */
    public double firstValueFrom(int step) {
        for (int at = step; at < size(); at++) {
            for (double[] row : values) {
                if (!Double.isNaN(row[at])) {
                    return row[at];
                }
            }
        }
        return 0;
    }

    /** The median time between steps, or NaN for one step. */
    public double interval() {
        return Dense.quantile(gaps(times), 0.5);
    }

    static double[] gaps(double[] times) {
        return IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .toArray();
    }

    /** How many steps are no later than a time. */
    public int countUntil(double time) {
        int found = Arrays.binarySearch(times, time);
        return found < 0 ? -found - 1 : found + 1;
    }

    public double usualCount(int sensor) {
        return Arrays.stream(counts[sensor])
                .filter(count -> count > 0)
                .average()
                .orElse(1);
    }

    public double duration() {
        return times[size() - 1] - times[0];
    }
}
