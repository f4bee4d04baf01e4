package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.numeric.Elementary;

/** A shape's table at ascending wavenumbers, which is filled anew for each set of parameters. */
final class Curve {
    final double[] wavenumbers;

    /** Added to the logarithm, whatever the parameters. */
    final double[] offsets;

    final double[] logs;
    final double[] values;

    /** The logarithm's derivative by each parameter, from that parameter's entry in {@link #firsts} on. Elsewhere it is 0. */
    final double[][] slopes;

    final int[] firsts;

    /** How many entries are filled. The values beyond are taken as 0. */
    int count;

    Curve(double[] wavenumbers, double[][] slopes) {
        this.wavenumbers = wavenumbers;
        offsets = new double[wavenumbers.length];
        logs = new double[wavenumbers.length];
        values = new double[wavenumbers.length];
        this.slopes = slopes;
        firsts = new int[slopes.length];
    }

    /** Returns the value. */
    double set(int index, double log) {
        logs[index] = log + offsets[index];
        values[index] = Elementary.exp(logs[index]);
        return values[index];
    }
}
