package io.farside.solver.internal.screen;

import io.farside.solver.Layout;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A quick look at how samples differ from their neighbours, so that few need a local fit.
 *
 * @param noise a robust estimate of a sample's noise
 * @param meanNoise an estimate that every sample counts in; 0 among scattered points
 * @param suspects the samples that stand out from it
 */
record Roughness(double noise, double meanNoise, BitSet suspects) {
    private static final int MOST_SAMPLED = 4096;
    private static final double SUSPECT = 4.5;
    private static final double MEDIAN_OF_NORMAL = 0.6745;

    static Roughness of(double[] values, Layout layout, Neighbours neighbours, double quantum) {
        return layout instanceof Layout.Grid grid
                ? onGrid(values, grid.shape(), quantum)
                : amongPoints(values, layout.dimensions(), neighbours, quantum);
    }

    private static IntStream sampled(int size) {
        int count = Math.min(size, MOST_SAMPLED);
        // The golden ratio spreads the picks over rows and columns alike.
        return IntStream.range(0, count).map(i -> count == size ? i : (int) (i * 0.6180339887498949 % 1 * size));
    }

    private static double medianSize(double[] differences) {
        double[] sorted = Arrays.stream(differences)
                .filter(d -> !Double.isNaN(d))
                .map(Math::abs)
                .sorted()
                .toArray();
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2] / MEDIAN_OF_NORMAL;
    }

    /** A size by which to divide the values so that their squares neither overflow nor vanish. */
    static double typicalSize(double[] values) {
        double[] sizes = sampled(values.length)
                .mapToDouble(i -> Math.abs(values[i]))
                .filter(size -> size >= Double.MIN_NORMAL)
                .sorted()
                .toArray();
        return sizes.length == 0 ? 1 : Math.scalb(1.0, Math.getExponent(sizes[(int) (0.95 * sizes.length)]));
    }

    /** The step between the values that the sensor can report, or 0 if they show none. */
    static double quantum(double[] values) {
        double[] sorted = sampled(values.length)
                .mapToDouble(i -> values[i])
                .filter(v -> !Double.isNaN(v))
                .sorted()
                .toArray();
        double[] gaps = IntStream.range(1, sorted.length)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .filter(gap -> gap > 0)
                .sorted()
                .toArray();
        if (gaps.length < 3) {
            return 0;
        }
        long whole = Arrays.stream(gaps)
                .filter(gap -> gap < 1e6 * gaps[0] && Math.abs(gap / gaps[0] - Math.rint(gap / gaps[0])) < 0.01)
                .count();
        return whole >= 0.9 * gaps.length ? gaps[0] : 0;
    }

    private static Roughness amongPoints(double[] values, int dimensions, Neighbours neighbours, double quantum) {
        double[] excess = new double[values.length];
        Arrays.setAll(
                excess,
                i -> LocalFit.around(i, values, neighbours, dimensions, false)
                        .map(fit -> fit.excess() / fit.spread())
                        .orElse(Double.NaN));
        double noise = Math.max(medianSize(excess), quantum / 2);
        BitSet suspects = new BitSet();
        IntStream.range(0, values.length)
                .filter(i -> Math.abs(excess[i]) > SUSPECT * noise)
                .forEach(suspects::set);
        return new Roughness(noise, 0, suspects);
    }

    private static Roughness onGrid(double[] values, int[] shape, double quantum) {
        double noise = quantum / 2;
        for (int axis = 0; axis < shape.length; axis++) {
            int stride = Positions.stride(shape, axis);
            int count = shape[axis];
            noise = Math.max(
                    noise,
                    medianSize(sampled(values.length)
                                    .filter(i -> i / stride % count > 0 && i / stride % count < count - 1)
                                    .mapToDouble(i -> values[i - stride] - 2 * values[i] + values[i + stride])
                                    .toArray())
                            / Math.sqrt(6));
        }
        BitSet suspects = new BitSet();
        for (int axis = 0; axis < shape.length; axis++) {
            markKinks(values, Positions.stride(shape, axis), shape[axis], SUSPECT * noise, suspects);
        }
        double squares = 0;
        int width = shape[shape.length - 1];
        for (int i = suspects.nextSetBit(0); i >= 0; i = suspects.nextSetBit(i + 1)) {
            double second = i % width > 0 && i % width < width - 1 ? values[i - 1] - 2 * values[i] + values[i + 1] : 0;
            squares += Double.isNaN(second) ? 0 : second * second / 6;
        }
        return new Roughness(noise, Math.sqrt(noise * noise + squares / values.length), suspects);
    }

    /** A suspect differs from a neighbour by more than the noise, and by far more than the next pair do. */
    private static void markKinks(double[] values, int stride, int count, double threshold, BitSet suspects) {
        for (int start = 0; start < values.length; start += stride * count) {
            int end = start + stride * count;
            for (int i = start + stride; i < end; i++) {
                double step = values[i] - values[i - stride];
                if (Math.abs(step) <= threshold) {
                    continue;
                }
                double before = i - 2 * stride >= start ? values[i - stride] - values[i - 2 * stride] : Double.NaN;
                double after = i + stride < end ? values[i + stride] - values[i] : Double.NaN;
                if (isKink(step, before, threshold) || isKink(step, after, threshold)) {
                    suspects.set(i);
                    suspects.set(i - stride);
                }
            }
        }
    }

    private static boolean isKink(double step, double beside, double threshold) {
        return Math.abs(step - beside) > Math.max(2 * threshold, 0.7 * Math.abs(step));
    }
}
