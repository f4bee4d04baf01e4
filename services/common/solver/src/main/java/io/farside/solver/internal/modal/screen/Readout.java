package io.farside.solver.internal.modal.screen;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * An image, mended of what the reading of its camera did to it.
 *
 * @param mended with the pixels of an unused pass filled in from their neighbours, so that it can be screened
 * @param unused the pixels that are no part of the image; never changed
 * @param unusedPass the first pixel of a pass that is among them
 */
public record Readout(
        Samples mended, BitSet unused, Telemetry telemetry, Optional<Passes> passes, OptionalInt unusedPass) {
    /** So many equal highest values may be clipped, and moving the passes would hide that. */
    private static final int MAYBE_CLIPPED = 5;

    private static final double FILLING_ERROR = 0.005; // Of the image's range; empirical
    private static final double TAME = 0.99; // The quantile at which that ends, so that no spike sets it

    public static Readout asGiven(Samples input) {
        return new Readout(input, new BitSet(), new Telemetry(0, 0), Optional.empty(), OptionalInt.empty());
    }

    public static Readout of(Samples input, Layout layout) {
        if (!(layout instanceof Layout.Grid grid) || grid.dimensions() != 2) {
            return asGiven(input);
        }
        int rows = grid.shape()[0];
        int columns = grid.shape()[1];
        Optional<Passes> found = Passes.of(input.values(), rows, columns);
        BitSet unused = new BitSet();
        Samples image =
                found.map(passes -> mend(input, passes, columns, unused)).orElse(input);
        OptionalInt unusedPass = unused.isEmpty() ? OptionalInt.empty() : OptionalInt.of(unused.nextSetBit(0));
        Telemetry telemetry = Telemetry.of(image.values(), rows, columns);
        BitSet foreign = new BitSet();
        foreign.set(0, telemetry.above() * columns);
        foreign.set((rows - telemetry.below()) * columns, rows * columns);
        unused.or(foreign);
        unused.stream()
                .filter(i -> Double.isNaN(input.values()[i]))
                .boxed()
                .toList()
                .forEach(unused::clear);
        return new Readout(image.without(foreign), unused, telemetry, found, unusedPass);
    }

    private static Samples mend(Samples input, Passes passes, int columns, BitSet unused) {
        double[] values = input.scaled();
        if (passes.fault() == Passes.Fault.OFFSET && input.atHighest() < MAYBE_CLIPPED) {
            for (int i = 0; i < values.length; i++) {
                values[i] += passes.second().get(i) ? passes.half() : -passes.half();
            }
        } else {
            unused.or(passes.worse(values));
            boolean byRows = passes.pattern() == Passes.Pattern.ROWS;
            int count = byRows ? values.length / columns : columns;
            Samples kept = input.without(unused);
            // An area that is clipped must stay level, and a round peak must not become so.
            double least = kept.atLowest() > 1 ? kept.lowest() : Double.NEGATIVE_INFINITY;
            double most = kept.atHighest() > 1 ? kept.highest() : Double.POSITIVE_INFINITY;
            unused.stream()
                    .forEach(i -> values[i] =
                            Math.max(least, Math.min(between(values, i, byRows ? columns : 1, count), most)));
        }
        return Samples.of(values);
    }

    /** On a cubic where there is room, since beside a straight line a peak would look like a spike. */
    private static double between(double[] values, int pixel, int stride, int count) {
        int along = pixel / stride % count;
        double near = values[along > 0 ? pixel - stride : pixel + stride]
                + values[along < count - 1 ? pixel + stride : pixel - stride];
        double far = along >= 3 && along < count - 3 ? values[pixel - 3 * stride] + values[pixel + 3 * stride] : near;
        return near / 2 + (near - far) / 16;
    }

    /** The noise by which to judge each sample: as stated, or else what the filling of a pass may be off by. */
    public double[] tolerances(double[] stated) {
        if (unusedPass.isEmpty() || stated.length > 0) {
            return stated;
        }
        double[] tolerances = new double[mended.values().length];
        Arrays.fill(
                tolerances,
                FILLING_ERROR * (Dense.quantile(mended.values(), TAME) - Dense.quantile(mended.values(), 1 - TAME)));
        return tolerances;
    }

    /** How many times wider apart than the pixels those in use are, by the finest wave that they show. */
    public double coarsening() {
        return unusedPass.isEmpty()
                ? 1
                : passes.orElseThrow().pattern() == Passes.Pattern.CHESSBOARD ? Math.sqrt(2) : 2;
    }

    /** How far the image may be from the scene, since either pass may be the true one. */
    public double doubt() {
        return passes.filter(found -> found.fault() != Passes.Fault.UNREAD)
                .map(found -> Math.abs(found.half()) * (unusedPass.isEmpty() ? 1 : 2))
                .orElse(0.0);
    }
}
