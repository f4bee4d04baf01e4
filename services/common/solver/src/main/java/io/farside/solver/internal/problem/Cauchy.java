package io.farside.solver.internal.problem;

/**
 * A harmonic field on the hidden face at depth T, from its value f (primary) and gradient g (auxiliary) on the measured
 * one (Baumeister and Leitão, section 3.1): F = tanh²(kT). For the gradient, z = sech(kT)·(k·tanh(kT)·f + g). For the
 * value the two half-sweeps swap places, and z = sech(kT)·(f + tanh(kT)/k·g). In both, θ is the hidden face's value.
 *
 * @param decaying whether g = kf, as when no source lies on the near side; otherwise an absent g is zero
 */
public record Cauchy(double depth, boolean decaying, boolean seeksValue) implements Problem {
    private double decay(double k) {
        return Math.exp(-Math.min(k * depth, DEEPEST_DECAY));
    }

    private double sech(double k) {
        double decay = decay(k);
        return 2 * decay / (1 + decay * decay);
    }

    @Override
    public double gap(double k) {
        double sech = sech(k);
        return sech * sech;
    }

    @Override
    public double gain(double k) {
        return decaying ? decay(k) : sech(k);
    }

    @Override
    public double coupling(double k) {
        return k == 0 ? -depth : -Math.tanh(k * depth) / k;
    }

    @Override
    public double output(double k) {
        if (seeksValue) {
            return 1;
        }
        return decaying ? k : k * Math.tanh(k * depth);
    }

    @Override
    public double feedthrough(double k) {
        return seeksValue ? 0 : sech(k);
    }
}
