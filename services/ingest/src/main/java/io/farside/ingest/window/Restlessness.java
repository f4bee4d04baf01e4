package io.farside.ingest.window;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How much a sensor's values jitter, against the steps in which it reports them. Both err towards a coarse and quiet
 * sensor, whose repeats prove nothing.
 *
 * @param noise the standard deviation, or zero if there are too few values to tell
 * @param step the smallest change that it has shown it can report, or infinity
 * @param repeated the least chance of a repeat that its values allow
 */
record Restlessness(double noise, double step, double repeated) {
    /** Fewer values cannot show a jitter apart from one spike. */
    static final int FEWEST_VALUES = 5;

    /** Of the second differences, the share that lie below the one that is taken. Above the median, rounding matters less. */
    private static final double QUANTILE = 0.7;

    /** For normal noise, the size of that one over the standard deviation: 1.036 √6. */
    private static final double TYPICAL_BEND = 2.539;

    /** Noise bends a curve the other way at three values in four, and a signal far more rarely. */
    private static final double FEWEST_REVERSALS = 1 / 3.0;

    /** Rounding alone bends a ramp by one step, and so seems to be this many steps of noise. */
    private static final double ROUNDING_AS_NOISE = 1 / TYPICAL_BEND;

    /** A sensor that flickers among fewer values may rest on one of them for good. */
    private static final int FEWEST_LEVELS = 4;

    /** Differences below this share of the values are those of single precision. */
    private static final double ROUNDING = 4e-7;

    /** The steps of decimal displays and of binary converters. */
    private static final double[] USUAL_STEPS = {1, 0.5, 0.25, 0.2, 0.125, 0.1, 0.0625, 0.05, 0.03125, 0.01, 0.001};

    /** From values in order of time. */
    static Restlessness of(List<Double> values) {
        double[] changes = new double[Math.max(0, values.size() - 1)];
        Arrays.setAll(changes, i -> values.get(i + 1) - values.get(i));
        if (changes.length == 0) {
            return new Restlessness(0, Double.POSITIVE_INFINITY, 0);
        }
        double[] sorted = changes.clone();
        Arrays.sort(sorted);
        double least = ROUNDING * Math.abs(values.get(0));
        double step = changes(values).min().orElse(Double.POSITIVE_INFINITY);
        long repeats = Arrays.stream(changes).filter(change -> change == 0).count();
        // On a ramp no change is small, but two can be nearly alike.
        for (int i = 1; repeats == 0 && i < sorted.length; i++) {
            step = sorted[i] - sorted[i - 1] > least ? Math.min(step, sorted[i] - sorted[i - 1]) : step;
        }
        boolean flickers = values.stream().distinct().count() < FEWEST_LEVELS;
        return new Restlessness(
                values.size() < FEWEST_VALUES ? 0 : noise(changes),
                step,
                flickers ? 1 : (double) repeats / changes.length);
    }

    /** The sizes of the changes from one value to the next, without repeats. */
    static DoubleStream changes(List<Double> values) {
        return IntStream.range(1, values.size())
                .mapToDouble(i -> Math.abs(values.get(i) - values.get(i - 1)))
                .filter(change -> change > 0);
    }

    /** From the second differences, which a ramp does not show in, and most of which a step or a spike leaves alone. */
    private static double noise(double[] changes) {
        double[] bends = new double[changes.length - 1];
        Arrays.setAll(bends, i -> changes[i + 1] - changes[i]);
        long reversals = IntStream.range(1, bends.length)
                .filter(i -> bends[i - 1] * bends[i] < 0)
                .count();
        double typical = Arrays.stream(bends).map(Math::abs).sorted().toArray()[(int) (QUANTILE * (bends.length - 1))];
        return reversals < FEWEST_REVERSALS * (bends.length - 1) ? 0 : typical / TYPICAL_BEND;
    }

    /** The largest usual step of which all the values are multiples, or zero. */
    static double grid(List<Double> values) {
        for (double step : USUAL_STEPS) {
            if (values.stream()
                    .allMatch(value -> Math.abs(Math.IEEEremainder(value, step)) <= ROUNDING * Math.abs(value))) {
                return step;
            }
        }
        return 0;
    }

    /** Minus the logarithm of the greatest chance that a working sensor repeats its value. */
    double surpriseOfRepeat() {
        double variance = noise * noise - Math.pow(ROUNDING_AS_NOISE * step, 2);
        if (!(variance > 0)) {
            return 0;
        }
        return -Math.log(Math.min(1, Math.max(repeated, step / Math.sqrt(2 * Math.PI * variance))));
    }
}
