package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.numeric.Elementary;
import java.util.Arrays;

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

    Curve(double[] wavenumbers, int parameters) {
        this.wavenumbers = wavenumbers;
        offsets = new double[wavenumbers.length];
        logs = new double[wavenumbers.length];
        values = new double[wavenumbers.length];
        slopes = new double[parameters][];
        firsts = new int[parameters];
    }

    /** For a shape whose first parameter is the logarithm of its level, and whose others matter everywhere. */
    static Curve levelled(double[] wavenumbers, int parameters) {
        Curve curve = new Curve(wavenumbers, parameters);
        for (int parameter = 0; parameter < parameters; parameter++) {
            curve.slopes[parameter] = new double[wavenumbers.length];
        }
        Arrays.fill(curve.slopes[0], 1);
        return curve;
    }

    /** Returns the value. */
    double set(int index, double log) {
        logs[index] = log + offsets[index];
        values[index] = Elementary.exp(logs[index]);
        return values[index];
    }
}
