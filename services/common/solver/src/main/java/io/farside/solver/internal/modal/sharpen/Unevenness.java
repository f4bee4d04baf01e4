package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.modal.gaps.Inflation;
import java.util.Arrays;

/**
 * The band of an adaptive estimate, relative to that of the uniform one.
 *
 * @param ratios of their variances, place by place
 * @param even the uniform estimate's variance at a usual place, away from open edges and holes
 * @param mean that of the ratios over the samples
 * @param local the weight that the priors for spots have in the estimate, and {@code edges} that of those for edges
 */
public record Unevenness(Inflation ratios, double even, double mean, double local, double edges) {
    /** With that weight, the summary names a prior alone. */
    private static final double PREVAILING = 0.75;

    public String prior() {
        return local >= PREVAILING ? "local" : edges >= PREVAILING ? "edges" : "blend";
    }

    Unevenness widened(double more) {
        double[] wider =
                Arrays.stream(ratios.ratios()).map(ratio -> ratio + more).toArray();
        return new Unevenness(new Inflation(ratios.layout(), wider), even, mean + more, local, edges);
    }
}
