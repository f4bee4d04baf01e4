package io.farside.solver.internal.modal.settings;

import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.Optional;
import java.util.stream.IntStream;

/** A frame's problem as it would be with other constants. */
public record Variant(Setup setup, Problem problem, double shrink, double shrinkAround) {
    /** From the scene of {@code base}. Empty if no body has the constants at these deviations. */
    public static Optional<Variant> of(Setup base, Problem solved, Spectrum spectrum, double[] deviations) {
        double lowest = spectrum.lowestWavenumber();
        double material = solved.material()
                / base.physics()
                        .onBody()
                        .problem(spectrum.highestWavenumber(), 1)
                        .material();
        return base.at(deviations).map(other -> {
            Geometry from = base.geometry();
            Geometry to = other.geometry();
            // A doubt of one axis's spacing is taken for all, which errs on the wide side.
            double shrink = IntStream.range(0, from.spacings().size())
                    .mapToDouble(
                            axis -> from.spacings().get(axis) / to.spacings().get(axis))
                    .reduce(1, (one, next) -> Math.abs(next - 1) > Math.abs(one - 1) ? next : one);
            double around = from.outerRadius()
                    .map(radius -> radius / to.outerRadius().orElseThrow())
                    .orElse(shrink);
            return new Variant(other, other.physics().onBody().problem(lowest, material), shrink, around);
        });
    }

    public boolean keepsWavenumbers() {
        return shrink == 1 && shrinkAround == 1;
    }

    /** The response of the mode that has these wavenumbers under the stated lengths. */
    public Response at(double k, double axial) {
        double along = shrink * axial;
        return problem.at(
                Math.sqrt(shrinkAround * shrinkAround * Math.max(0, k * k - axial * axial) + along * along), along);
    }
}
