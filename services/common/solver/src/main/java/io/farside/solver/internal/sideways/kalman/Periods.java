package io.farside.solver.internal.sideways.kalman;

import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** Finds the rhythm of a process that repeats. */
final class Periods {
    private static final int PADDING = 8;
    private static final int FEWEST_CYCLES = 3;

    static {
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private Periods() {}

    /** The angular frequency, in the slab's unit of time, at which the flux changes most; 0 if there is none. */
    static double strongest(Segment stretch, double[] flux) {
        double[] times = stretch.steps().times();
        int count = times.length;
        if (count < 8 * FEWEST_CYCLES) {
            return 0;
        }
        int length = Integer.highestOneBit(count * PADDING);
        double interval = stretch.steps().duration() / (count - 1);
        double[] changes = new double[length];
        for (int step = 1; step < count; step++) {
            changes[(int) Math.round((times[step] - times[0]) / interval)] += flux[step] - flux[step - 1];
        }
        new DoubleFFT_1D(length).realForward(changes);
        int peak = 0;
        double highest = 0;
        for (int bin = FEWEST_CYCLES * length / count; bin < length / 2; bin++) {
            double height = Math.hypot(changes[2 * bin], changes[2 * bin + 1]);
            if (height > highest) {
                highest = height;
                peak = bin;
            }
        }
        return 2 * Math.PI * peak / (length * interval) * stretch.slab().seconds(stretch.rig());
    }
}
