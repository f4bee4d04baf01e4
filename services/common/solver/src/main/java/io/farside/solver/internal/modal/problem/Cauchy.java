package io.farside.solver.internal.modal.problem;

/**
 * A steady field on a wall's hidden face, from its value f (primary) and its flow on the measured one (Baumeister and
 * Leitão, section 3.1). In a uniform wall of depth T, with gradient g, F = tanh²(kT). For the gradient, z =
 * sech(kT)·(k·tanh(kT)·f + g); for the value the two half-sweeps swap places, and z = sech(kT)·(f + tanh(kT)/k·g).
 * Layers and curvature only change the wall's transfer matrix. θ is always the hidden face's value.
 *
 * <p>The flow on the measured face is cooling·f + inputScale·auxiliary, or k·f if the field is decaying, as it is when
 * no source lies on the near side.
 *
 * @param outputScale turns the flow at the hidden face into what is sought; 0 where the value is sought
 */
public record Cauchy(Wall wall, boolean decaying, double cooling, double inputScale, double outputScale)
        implements Problem {
    @Override
    public Response at(double k, double axial) {
        Wall.Transfer transfer = wall.transfer(k, axial);
        double decay = Math.exp(-Math.min(transfer.growth(), DEEPEST_DECAY));
        double flow = decaying ? k * wall.layers().get(0).conductivity() : cooling;
        double value = transfer.uu() + flow * transfer.uq();
        return new Response(
                decay * decay / (transfer.uu() * transfer.qq()),
                decay / value,
                -inputScale * transfer.uq() / value,
                seeksValue() ? 1 : outputScale * (transfer.qu() + flow * transfer.qq()) / value,
                outputScale * inputScale * decay / value);
    }

    @Override
    public boolean seeksValue() {
        return outputScale == 0;
    }
}
