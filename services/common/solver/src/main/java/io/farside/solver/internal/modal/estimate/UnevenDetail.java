package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.sharpen.Unevenness;
import io.farside.solver.internal.numeric.Dense;
import java.util.List;

/**
 * An adaptive prior widens the {@code earlier} terms at peaks and edges, and narrows them on a plain. What open edges and
 * holes add is never narrowed, since a plain that is not seen may not be one. Nor is a sum, as its error is coarse.
 */
public record UnevenDetail(Unevenness band, List<ErrorTerm> earlier) implements ErrorTerm {
    /** Beside a wall the variance is this many times the usual one, with nothing unseen. */
    private static final double AT_A_WALL = 2;

    /** A spot's tip is in the detail that was lost: on simulated spots it lay this many deviations higher, on average. */
    private static final double TIP = 0.8;

    /** The tip is less certain than the place under it, by this share of that variance. */
    private static final double TIP_DOUBT = 0.5;

    /** How far a peak lies beyond the estimate's, and what that adds to the variance of its place. */
    record Tip(double lift, double variance) {}

    @Override
    public void addVariance(double[] variance, Places places) {
        double[] ratios = band.ratios().at(places.scene().target());
        for (int i = 0; i < variance.length; i++) {
            variance[i] +=
                    (ratios[i] - 1) * (ratios[i] > 1 ? variance[i] : Math.min(variance[i], AT_A_WALL * band.even()));
        }
    }

    @Override
    public double varianceOfSum(double[] weights, double[] projected, Places places) {
        double ratio = Dense.dot(weights, band.ratios().at(places.scene().target())) / Dense.sum(weights);
        return Math.max(ratio - 1, 0)
                * earlier.stream()
                        .mapToDouble(term -> term.varianceOfSum(weights, projected, places))
                        .sum();
    }

    /** Most of the band at an edge is doubt about where it lies, which cannot raise the top. */
    Tip tip(int peak, Places places) {
        double[] variances = places.variance(earlier);
        double uniform = variances[peak];
        addVariance(variances, places);
        double own = variances[peak];
        return new Tip(
                TIP * band.local() * Math.sqrt(own),
                TIP_DOUBT * band.local() * own - band.edges() * Math.max(own - uniform, 0));
    }
}
