package io.farside.solver.internal.modal.prior;

import java.util.Arrays;

/**
 * One term of a model of the data's variance, with independent normal priors on its parameters.
 *
 * @param axis for stripes, the axis along which they vary
 * @param cost how unlikely such a term is beforehand, in nats
 * @param values the parameters as they stand
 */
record Part(Role role, int axis, SpectralCurve shape, double cost, double[] means, double[] spreads, double[] values) {
    enum Role {
        /** Adds to the hidden field's spectrum. */
        SIGNAL,
        /** Multiplies the hidden field's spectrum. */
        SIGNAL_FACTOR,
        WHITE_NOISE,
        /** Noise shared by near neighbours. */
        CORRELATED_NOISE,
        /** Structure that the stated physics and edges cannot produce. */
        MISMATCH,
        /** Noise shared along whole rows or columns. */
        STRIPES,
        /** A mismatch that runs along an edge, and so reaches the same modes as stripes do. */
        EDGE_MISMATCH,
        /** Multiplies all noise that depends on the wavenumber alone, except white noise. */
        NOISE_FACTOR;

        boolean isDirectional() {
            return this == STRIPES || this == EDGE_MISMATCH;
        }

        boolean isShapedNoise() {
            return this == CORRELATED_NOISE || this == MISMATCH;
        }

        boolean isSignal() {
            return this == SIGNAL || this == SIGNAL_FACTOR;
        }
    }

    /** A parameter's prior. */
    record Prior(double mean, double spread) {}

    /** A part that starts at its priors' means. */
    static Part of(Role role, SpectralCurve shape, double cost, Prior... priors) {
        double[] means = Arrays.stream(priors).mapToDouble(Prior::mean).toArray();
        double[] spreads = Arrays.stream(priors).mapToDouble(Prior::spread).toArray();
        return new Part(role, -1, shape, cost, means, spreads, means);
    }

    Part at(double... parameters) {
        return new Part(role, axis, shape, cost, means, spreads, parameters);
    }

    Part with(int parameter, double value) {
        double[] changed = values.clone();
        changed[parameter] = value;
        return at(changed);
    }

    Part along(int stripeAxis) {
        return new Part(role, stripeAxis, shape, cost, means, spreads, values);
    }

    double log(double k) {
        return logs(new double[] {k})[0];
    }

    /** At ascending wavenumbers. */
    double[] logs(double[] wavenumbers) {
        Curve curve = shape.table(wavenumbers, values.length);
        shape.fill(curve, values, 0, new double[wavenumbers.length]);
        return curve.logs;
    }
}
