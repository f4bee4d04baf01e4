package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The readings at which a sensor took a new value. An export writes a slow channel's last value into every row, and
 * those repeats would pass for a perfectly steady reading, followed by a leap.
 */
public record Changes(double[] times, double[] values) {
    public static final Changes NONE = new Changes(new double[0], new double[0]);

    private static final int FEWEST = 8; // Empirical: fewer can be evenly spaced by chance
    private static final double USUAL = 0.2; // The quantile of their gaps that is tried as the period, before the least
    private static final double FEWEST_ROWS = 1.75; // In a period
    private static final double COARSE_ROWS = 4.5; // The same for a coarse sensor, whose beat must show
    private static final double NEARLY_ALL = 0.9;
    private static final double EARLY = 0.6; // Of the period. Rows fall unevenly on it
    private static final double LATE = 1.5; // A value that stays so many periods has been read again
    private static final double FLICKER =
            0.2; // The share of changes that turn back or skip a beat, as none on a ramp does

    /** With the changes from a row on, and at most so many in all. */
    public Changes with(double[] rowTimes, double[] readings, int from, int most) {
        double[] moreTimes = Arrays.copyOf(times, times.length + readings.length - from);
        double[] moreValues = Arrays.copyOf(values, moreTimes.length);
        int count = times.length;
        for (int row = from; row < readings.length; row++) {
            if (!Double.isNaN(readings[row]) && (count == 0 || readings[row] != moreValues[count - 1])) {
                moreTimes[count] = rowTimes[row];
                moreValues[count++] = readings[row];
            }
        }
        int first = Math.max(0, count - most);
        return new Changes(Arrays.copyOfRange(moreTimes, first, count), Arrays.copyOfRange(moreValues, first, count));
    }

    /** Sets the repeats of a slow channel to NaN, and returns the time between its fresh readings; 0 for any other. */
    public double blankRepeats(double[] rowTimes, double[] readings) {
        double[] read = IntStream.range(0, readings.length)
                .filter(row -> !Double.isNaN(readings[row]))
                .mapToDouble(row -> rowTimes[row])
                .toArray();
        double interval = Dense.quantile(Steps.gaps(read), 0.5);
        double period = DoubleStream.of(USUAL, 0)
                .map(share -> period(interval, share))
                .filter(found -> found > 0)
                .findFirst()
                .orElse(0);
        double held = Double.NaN;
        double since = 0;
        for (int row = 0; period > 0 && row < readings.length; row++) {
            if (readings[row] == held && rowTimes[row] - since < LATE * period) {
                readings[row] = Double.NaN;
            } else if (!Double.isNaN(readings[row])) {
                held = readings[row];
                since = rowTimes[row];
            }
        }
        return period;
    }

    /** A coarse sensor also keeps its value, but changes by one step at a time, and when it will. */
    private double period(double interval, double quantile) {
        double[] gaps = Steps.gaps(times);
        double period = Dense.quantile(gaps, quantile);
        if (times.length < FEWEST
                || !(period > FEWEST_ROWS * interval)
                || share(gaps, gap -> gap > EARLY * period) < NEARLY_ALL) {
            return 0;
        }
        double[] steps = Steps.gaps(values);
        double least = Arrays.stream(steps).map(Math::abs).min().orElseThrow();
        if (share(steps, step -> Math.abs(step) < Jitter.ONE_QUANTUM * least) < NEARLY_ALL) {
            return period;
        }
        double[] turns = IntStream.range(1, steps.length)
                .mapToDouble(i -> steps[i] * steps[i - 1])
                .toArray();
        boolean onBeat = share(
                        gaps,
                        gap -> Math.abs(Math.IEEEremainder(gap, period))
                                < Math.min(LATE * interval, period / COARSE_ROWS))
                >= NEARLY_ALL;
        return period > COARSE_ROWS * interval
                        && onBeat
                        && Math.max(share(turns, turn -> turn < 0), share(gaps, gap -> gap > LATE * period)) >= FLICKER
                ? period
                : 0;
    }

    private static double share(double[] values, DoublePredicate test) {
        return Arrays.stream(values).filter(test).count() / (double) values.length;
    }
}
