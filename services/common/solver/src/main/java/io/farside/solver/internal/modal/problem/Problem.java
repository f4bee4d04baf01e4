package io.farside.solver.internal.modal.problem;

/** What an ill-posed problem does to each mode. Wavenumbers are in rad/m. */
public sealed interface Problem permits BackwardHeat, Cauchy, Wave {
    /**
     * Exponents stop here, at a gain near 1e-100. Such a mode moves by k·z in k sweeps whatever its gain, so no iterate
     * changes, and the limit stays finite.
     */
    double DEEPEST_DECAY = 230;

    /** The response to a mode, of whose wavenumber k the part {@code axial} runs along a pipe, if the body is one. */
    Response at(double k, double axial);

    /** The largest response at a wavenumber. */
    default Response at(double k) {
        return at(k, k);
    }

    /** The size of the gain away from resonances. It never rises with k. */
    default double envelope(double k) {
        return at(k).gain();
    }

    /** The constant that a map of the material scales. */
    default double material() {
        return 1;
    }

    /** Whether the primary input is smooth, whatever jumps the hidden field has. */
    default boolean smoothsJumps() {
        return true;
    }

    /** Whether the sought field takes the values of the fixed sides, as a derivative of it does not. */
    boolean seeksValue();

    /** The wavenumber at which the envelope has fallen to this fraction of its start, or else {@code highest}. */
    default double wavenumberAt(double fraction, double highest) {
        double low = 0;
        double high = highest;
        // Sixty halvings exhaust a double's digits.
        for (int i = 0; i < 60; i++) {
            double middle = (low + high) / 2;
            boolean above = envelope(middle) > fraction * envelope(0);
            low = above ? middle : low;
            high = above ? high : middle;
        }
        return high;
    }
}
