package io.farside.solver.internal.modal.screen;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernels;
import java.util.BitSet;

/**
 * An input's values, with what one pass over them shows. A large frame is neither copied nor read again without need.
 *
 * @param values NaN where absent; shared, and never written to
 * @param factor a power of two by which the values are still to be multiplied. The other components are without it
 * @param atLowest how many values equal the lowest, and {@code atHighest} the highest
 * @param squares their sum of squares, which may have overflowed
 */
public record Samples(
        double[] values,
        double factor,
        double lowest,
        double highest,
        int atLowest,
        int atHighest,
        int absent,
        double squares) {
    private static final int BLOCK = 512; // Read twice while it is in the cache

    /** Within so many powers of two from 1, sums of squares are safe without scaling. */
    private static final int MODERATE = 200;

    public static Samples of(double[] values) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        int atLowest = 0;
        int atHighest = 0;
        int absent = 0;
        double squares = 0;
        Kernel kernel = Kernels.forSamples(values.length);
        for (int start = 0; start < values.length; start += BLOCK) {
            int end = Math.min(start + BLOCK, values.length);
            int absentBefore = absent;
            for (int i = kernel.firstOutside(values, start, end, lowest, highest);
                    i < end;
                    i = kernel.firstOutside(values, i + 1, end, lowest, highest)) {
                double value = values[i];
                absent += Double.isNaN(value) ? 1 : 0;
                if (value <= lowest) {
                    atLowest = value == lowest ? atLowest + 1 : 1;
                    lowest = value;
                }
                if (value >= highest) {
                    atHighest = value == highest ? atHighest + 1 : 1;
                    highest = value;
                }
            }
            squares += absent == absentBefore
                    ? kernel.sumOfSquares(values, start, end)
                    : squaresOfPresent(values, start, end);
        }
        return new Samples(values, 1, lowest, highest, atLowest, atHighest, absent, squares);
    }

    /** With NaN at these places. */
    public Samples without(BitSet places) {
        if (places.isEmpty()) {
            return this;
        }
        double[] rest = scaled();
        places.stream().forEach(i -> rest[i] = Double.NaN);
        return of(rest);
    }

    /** The largest magnitude, or 0 if there is no value. */
    public double largest() {
        return absent == values.length ? 0 : factor * Math.max(Math.abs(lowest), Math.abs(highest));
    }

    public double energy() {
        return factor * factor * squares;
    }

    /** Divided by a power of two near their size. */
    public Samples over(double scale) {
        return Math.abs(Math.getExponent(scale)) < MODERATE
                ? new Samples(values, factor / scale, lowest, highest, atLowest, atHighest, absent, squares)
                : of(Dense.scaled(values, factor / scale));
    }

    /** A new array, with the factor applied. */
    public double[] scaled() {
        return scaled(new double[values.length]);
    }

    /** The same, written over an array of their length. */
    public double[] scaled(double[] spare) {
        for (int i = 0; i < spare.length; i++) {
            spare[i] = factor * values[i];
        }
        return spare;
    }

    private static double squaresOfPresent(double[] values, int start, int end) {
        double squares = 0;
        for (int i = start; i < end; i++) {
            squares += Double.isNaN(values[i]) ? 0 : values[i] * values[i];
        }
        return squares;
    }
}
