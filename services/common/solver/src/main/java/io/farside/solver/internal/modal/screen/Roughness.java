package io.farside.solver.internal.modal.screen;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernels;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * A quick look at how samples differ from their neighbours, so that few need a local fit.
 *
 * @param noise a robust estimate of a sample's noise
 * @param meanNoise an estimate that every sample counts in; 0 among scattered points
 * @param quantum the step between the values that the sensor can report, or 0 if they show none that matters
 * @param suspects the samples that stand out from it
 * @param growth among scattered points, whose fits are too costly to repeat
 */
record Roughness(double noise, double meanNoise, double quantum, BitSet suspects, Optional<NoiseGrowth> growth) {
    private static final int MOST_SAMPLED = 4096; // Their median size is good to 2 %
    private static final double MEDIAN_OF_NORMAL = 0.6745;

    // The values of these are empirical.
    private static final int FEW_SAMPLED = 512; // For a first look at the gaps between values
    private static final double SUSPECT = 4.5; // Times the noise; well short of a spike
    private static final double KINK = 0.7; // The share of a step by which the next one differs
    private static final double TAME_SHARE = 0.95; // Of the values; the rest may be wild
    private static final double NOISE_OVER_QUANTUM = 50; // A finer quantum does not matter
    private static final double MOST_QUANTA = 1e6; // In a wider gap, rounding hides whether they are whole
    private static final double OFF_WHOLE = 0.01; // A gap this near a whole number of quanta is one
    private static final double WHOLE_SHARE = 0.9; // Values are quantised if this share of the gaps is whole,
    private static final int FEWEST_GAPS = 3; // and there are so many

    static Roughness of(double[] values, Layout layout, Neighbours neighbours) {
        return layout instanceof Layout.Grid grid ? onGrid(values, grid.shape()) : amongPoints(values, neighbours);
    }

    private static int sampleCount(int size) {
        return Math.min(size, MOST_SAMPLED);
    }

    private static int sampled(int pick, int size) {
        return size <= MOST_SAMPLED ? pick : spread(pick, size);
    }

    /** The golden ratio spreads the picks over rows and columns alike. */
    static int spread(int pick, int size) {
        double turns = pick * 0.6180339887498949;
        return (int) ((turns - (int) turns) * size);
    }

    /** Of the first so many differences, which it overwrites. */
    private static double medianSize(double[] differences, int count) {
        int known = 0;
        for (int i = 0; i < count; i++) {
            if (!Double.isNaN(differences[i])) {
                differences[known++] = Math.abs(differences[i]);
            }
        }
        return known == 0 ? 0 : Ranks.select(differences, known, known / 2) / MEDIAN_OF_NORMAL;
    }

    /** A power of two near the size of the larger values, which a few wild ones do not move. */
    static double typicalSize(double[] values) {
        int[] withExponent = new int[Double.MAX_EXPONENT - Double.MIN_EXPONENT + 1];
        int count = 0;
        for (int pick = 0; pick < sampleCount(values.length); pick++) {
            int exponent = Math.getExponent(values[sampled(pick, values.length)]);
            if (exponent >= Double.MIN_EXPONENT && exponent <= Double.MAX_EXPONENT) {
                withExponent[Double.MAX_EXPONENT - exponent]++;
                count++;
            }
        }
        int below = -1;
        for (int larger = count - (int) (TAME_SHARE * count); larger > 0; ) {
            larger -= withExponent[++below];
        }
        return count == 0 ? 1 : Math.scalb(1.0, Double.MAX_EXPONENT - below);
    }

    static double quantum(double[] values, double noise) {
        // No step is larger than a gap, and a few samples mostly show that it would be lost in the noise.
        if (values.length > 2 * FEW_SAMPLED && leastGap(sorted(values, FEW_SAMPLED)) < noise / NOISE_OVER_QUANTUM) {
            return 0;
        }
        double[] sorted = sorted(values, sampleCount(values.length));
        double least = leastGap(sorted);
        int gaps = 0;
        int whole = 0;
        for (int i = 1; i < sorted.length; i++) {
            double steps = (sorted[i] - sorted[i - 1]) / least;
            gaps += steps > 0 ? 1 : 0;
            whole += steps > 0 && steps < MOST_QUANTA && Math.abs(steps - Math.rint(steps)) < OFF_WHOLE ? 1 : 0;
        }
        return gaps >= FEWEST_GAPS && whole >= WHOLE_SHARE * gaps ? least : 0;
    }

    /** NaN goes last, and makes no gap. */
    private static double[] sorted(double[] values, int count) {
        double[] sorted = new double[count];
        for (int pick = 0; pick < count; pick++) {
            sorted[pick] = values[sampled(pick, values.length)];
        }
        Arrays.sort(sorted);
        return sorted;
    }

    private static double leastGap(double[] sorted) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 1; i < sorted.length; i++) {
            double gap = sorted[i] - sorted[i - 1];
            least = gap > 0 && gap < least ? gap : least;
        }
        return least;
    }

    private static Roughness amongPoints(double[] values, Neighbours neighbours) {
        double[] excess = new double[values.length];
        double[] levels = new double[values.length];
        double[] apart = new double[values.length];
        for (int i = 0; i < excess.length; i++) {
            Optional<LocalFit> local = LocalFit.around(i, values, neighbours, false);
            excess[i] = local.map(fit -> fit.excess() / fit.spread()).orElse(Double.NaN);
            levels[i] = values[i] - local.map(LocalFit::excess).orElse(Double.NaN);
            apart[i] = local.map(fit -> (fit.excess() - fit.residuals()[0]) / Math.sqrt(2))
                    .orElse(Double.NaN);
        }
        double scatter = medianSize(excess.clone(), excess.length);
        double quantum = quantum(values, scatter);
        double noise = Math.max(scatter, quantum / 2);
        BitSet suspects = new BitSet();
        for (int i = 0; i < excess.length; i++) {
            suspects.set(i, Math.abs(excess[i]) > SUSPECT * noise);
        }
        return new Roughness(noise, 0, quantum, suspects, Optional.of(new NoiseGrowth(levels, excess, apart, 1)));
    }

    private static Roughness onGrid(double[] values, int[] shape) {
        double noise = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            noise = Math.max(noise, noiseAlong(values, Positions.stride(shape, axis), shape[axis]));
        }
        double quantum = quantum(values, noise);
        noise = Math.max(noise, quantum / 2);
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
        return new Roughness(
                noise, Math.sqrt(noise * noise + squares / values.length), quantum, suspects, Optional.empty());
    }

    private static double noiseAlong(double[] values, int stride, int count) {
        double[] differences = new double[sampleCount(values.length)];
        int inner = 0;
        for (int pick = 0; pick < differences.length; pick++) {
            int i = sampled(pick, values.length);
            int along = i / stride % count;
            if (along > 0 && along < count - 1) {
                differences[inner++] = values[i - stride] - 2 * values[i] + values[i + stride];
            }
        }
        return medianSize(differences, inner) / Math.sqrt(6);
    }

    /** A suspect differs from a neighbour by more than the noise, and by far more than the next pair do. */
    private static void markKinks(double[] values, int stride, int count, double threshold, BitSet suspects) {
        Kernel kernel = Kernels.forSamples(values.length);
        for (int start = 0; start < values.length; start += stride * count) {
            int end = start + stride * count;
            for (int i = kernel.firstApart(values, start + stride, end, stride, threshold);
                    i < end;
                    i = kernel.firstApart(values, i + 1, end, stride, threshold)) {
                double step = values[i] - values[i - stride];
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
        return Math.abs(step - beside) > Math.max(2 * threshold, KINK * Math.abs(step));
    }
}
