package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.iterate.IteratedFrame;
import io.farside.solver.internal.modal.iterate.ModalIterates;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.Optional;

/**
 * What an {@link Estimator} works from: the snapshots that were received, and what they say of the sought field.
 *
 * @param iterates gives those between the snapshots, from their limit
 */
record Evidence(
        IteratedFrame snapshots, FrameModes data, WavenumberLimits reach, ModalIterates iterates, Posterior posterior) {
    static Evidence of(Setup setup, IteratedFrame snapshots) {
        FrameModes data = new FrameModes(snapshots.frame());
        WavenumberLimits reach = WavenumberLimits.of(setup, data);
        return new Evidence(
                snapshots,
                data,
                reach,
                ModalIterates.of(snapshots.frame(), snapshots.limit(), reach),
                Posterior.of(data, data.modes().upTo(reach.signal()), snapshots.limit()));
    }

    /** These coefficients with the posterior's band, which also covers their distance from its mean. */
    Estimate estimate(Rule rule, double[] coefficients, Bounds bounds) {
        double[] means = posterior.means();
        double[] departure = Arrays.copyOf(coefficients, Math.max(coefficients.length, means.length));
        Dense.addScaled(departure, -1, means);
        return new Estimate(
                Math.max(iterates.maxWavenumber(), posterior.modes().maxWavenumber()),
                coefficients,
                iterates.plane(rule),
                bounds,
                ErrorTerm.ofModes(
                        posterior.variances(),
                        posterior.tailVariance(),
                        snapshots.frame().inflation(),
                        Arrays.equals(coefficients, means) ? Optional.empty() : Optional.of(departure)));
    }
}
