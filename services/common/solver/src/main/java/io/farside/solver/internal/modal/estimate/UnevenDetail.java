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

    /** {@code values} are in the scene's scale. */
    Tip tip(int peak, double[] values, Places places) {
        double[] variances = places.variance(earlier);
        double uniform = variances[peak];
        addVariance(variances, places);
        double own = variances[peak];
        // The band at an edge is doubt about where it lies. That cannot raise a flat top, which is surer further in.
        double ofTop = own;
        for (int i = 0; i < values.length; i++) {
            ofTop = Math.min(ofTop, Math.max(variances[i] + Math.pow(values[peak] - values[i], 2), uniform));
        }
        double pointed = band.local() + (own > 0 ? band.edges() * Math.pow(ofTop / own, 2) : 0);
        return new Tip(TIP * pointed * Math.sqrt(own), TIP_DOUBT * pointed * own - band.edges() * (own - ofTop));
    }
}
