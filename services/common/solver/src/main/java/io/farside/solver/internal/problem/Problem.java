package io.farside.solver.internal.problem;

/**
 * What an ill-posed problem does to the mode of wavenumber k, in rad/m. With θ the hidden field's coefficient,
 *
 * <pre>
 * primary input = gain·θ + coupling·auxiliary input
 * sought φ̄      = output·θ + feedthrough·auxiliary input
 * </pre>
 *
 * <p>One Kozlov-Maz'ya sweep is φ ← Fφ + z, where F = 1 − gap and z = gap·φ̄. Every value is finite, and the gain is
 * never zero: see {@link #DEEPEST_DECAY}.
 */
public sealed interface Problem permits BackwardHeat, Cauchy, Wave {
    /**
     * Exponents stop here, at a gain near 1e-100. Such a mode moves by k·z in k sweeps whatever its gain, so no iterate
     * changes, and the limit stays finite.
     */
    double DEEPEST_DECAY = 230;

    /** 1 − F, computed without forming F. */
    double gap(double k);

    double gain(double k);

    /** The size of the gain away from resonances. It never rises with k. */
    default double envelope(double k) {
        return gain(k);
    }

    default double coupling(double k) {
        return 0;
    }

    default double output(double k) {
        return 1;
    }

    default double feedthrough(double k) {
        return 0;
    }

    /** Whether the primary input is smooth, whatever jumps the hidden field has. */
    default boolean smoothsJumps() {
        return true;
    }

    /** Whether the sought field takes the values of the fixed sides, as a derivative of it does not. */
    boolean seeksValue();

    /** The fixed point z/(1 − F) of the sweep. */
    default double limit(double k, double primary, double auxiliary) {
        return output(k) * (primary - coupling(k) * auxiliary) / gain(k) + feedthrough(k) * auxiliary;
    }

    /** The wavenumber at which the envelope has fallen to this fraction of its start, or else {@code highest}. */
    default double wavenumberAt(double fraction, double highest) {
        double low = 0;
        double high = highest;
        for (int i = 0; i < 60; i++) {
            double middle = (low + high) / 2;
            if (envelope(middle) > fraction * envelope(0)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
