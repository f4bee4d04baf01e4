package io.farside.solver.internal.modal.problem;

import io.farside.solver.InvalidInputException;
import java.util.Locale;

/**
 * The temperature at time 0 from the one at time T (Baumeister and Leitão, section 3.3): F = 1 − γ·exp(−λ²T) and z =
 * γf, with λ² = diffusivity·k².
 */
public record BackwardHeat(double diffusivity, double time, double gamma) implements Problem {
    /** Past a decay of 1e-16 the data holds nothing, and a larger γ would only magnify its rounding. */
    private static final double LARGEST_DEFAULT_GAMMA = 1e16;

    /** Takes γ = exp(λ²T) at the lowest mode, the largest that keeps F from being negative. */
    public static BackwardHeat withDefaultGamma(double diffusivity, double time, double lowestWavenumber) {
        double gain = new BackwardHeat(diffusivity, time, 1).envelope(lowestWavenumber);
        return new BackwardHeat(diffusivity, time, Math.min(1 / gain, LARGEST_DEFAULT_GAMMA));
    }

    /** Refuses a γ with which the lowest mode would not converge. */
    public static BackwardHeat withGamma(double diffusivity, double time, double lowestWavenumber, double gamma) {
        BackwardHeat problem = new BackwardHeat(diffusivity, time, gamma);
        if (problem.at(lowestWavenumber).gap() >= 2) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "gamma is %s, but on this body the iteration converges only below %.6g. Leave gamma out to have"
                            + " it chosen.",
                    gamma,
                    2 / problem.envelope(lowestWavenumber)));
        }
        return problem;
    }

    @Override
    public Response at(double k, double axial) {
        double gain = Math.exp(-Math.min(diffusivity * time * k * k, DEEPEST_DECAY));
        return new Response(gamma * gain, gain, 0, 1, 0);
    }

    @Override
    public boolean seeksValue() {
        return true;
    }

    @Override
    public double material() {
        return diffusivity;
    }
}
