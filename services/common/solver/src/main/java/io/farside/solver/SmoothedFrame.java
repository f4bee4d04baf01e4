package io.farside.solver;

import io.farside.solver.internal.modal.frame.ModalFrame;
import java.util.List;

/** A frame between {@link Solver#smooth} and {@link Solver#iterate}. */
public final class SmoothedFrame {
    final ModalFrame content;

    SmoothedFrame(ModalFrame content) {
        this.content = content;
    }

    /** The wavenumber up to which its coefficients reach. */
    public double limit() {
        return content.maxWavenumber();
    }

    /** The coefficients of φ₀, or none for zero. */
    public double[] guess() {
        return content.guess();
    }

    public List<Warning> warnings() {
        return content.warnings();
    }
}
