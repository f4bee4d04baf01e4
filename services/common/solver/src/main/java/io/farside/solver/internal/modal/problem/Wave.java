package io.farside.solver.internal.modal.problem;

/**
 * The velocity at time 0 from the displacements f at 0 (auxiliary) and g at T (primary) (Baumeister and Leitão, section
 * 3.2): F = cos²(λT) and z = λ·sin(λT)·(g − cos(λT)·f), with λ = speed·k. The paper omits the factor λ on g.
 */
public record Wave(double speed, double time) implements Problem {
    /** No double but 0 is a multiple of π, so even a resonant mode's gain is not zero. */
    @Override
    public Response at(double k, double axial) {
        double sine = Math.sin(speed * k * time);
        return new Response(sine * sine, k == 0 ? time : sine / (speed * k), Math.cos(speed * k * time), 1, 0);
    }

    @Override
    public double envelope(double k) {
        return speed * k * time < Math.PI / 2 ? at(k).gain() : 1 / (speed * k);
    }

    @Override
    public boolean smoothsJumps() {
        return false;
    }

    @Override
    public boolean seeksValue() {
        return false;
    }

    @Override
    public double material() {
        return speed;
    }
}
