package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import java.util.List;
import java.util.Random;

/** The posterior of a design's unknowns. Its precision is I + BᵀB, and its mean solves (I + BᵀB)x = Bᵀ·samples. */
public sealed interface Regression permits ByUnknowns, BySamples, ByGradients {
    /** On a grid with more, the samples themselves are not needed. */
    int MOST_SAMPLES_NEEDED = 4096;

    /** A posterior mean, and whether it was found to full accuracy. */
    record Mean(double[] unknowns, boolean converged) {}

    /**
     * The posterior mean.
     *
     * @param right Bᵀ·samples
     * @param samples each input's, in units of its noise; absent ones are zero. A large grid's may be left empty
     * @param start a nearby answer, which may shorten the work
     */
    Mean mean(double[] right, List<double[]> samples, double[] start);

    /** A random error of that mean: a draw with the posterior's covariance. */
    double[] drawError(Random random);

    /** Whether draws are cheap enough to take by the hundred. */
    default boolean isDirect() {
        return true;
    }

    /** Picks the cheapest way that the design's size allows. */
    static Regression of(Design design) {
        double unknowns = design.unknowns();
        double observations = design.observations();
        // Blocks save this much of the draws, and more of the factoring.
        double byUnknowns = Math.pow(unknowns, 3) / 6 / (1 << design.mirroredAxes().length);
        Layout layout = design.coverage(0).layout();
        double bySamples = design.modes().areProducts()
                        && (layout instanceof Layout.Points
                                || (design.modes().spectrum().isTrigonometric()
                                        && layout.size() <= MOST_SAMPLES_NEEDED))
                ? observations * observations * (unknowns / 2 + observations / 6)
                : Double.POSITIVE_INFINITY;
        // Where samples are the scarcer, gradients converge slowly, and a dearer direct solve pays.
        double affordable = unknowns > observations || observations < 5000 ? 3e9 : 4e8;
        if (Math.min(byUnknowns, bySamples) > affordable || (bySamples < byUnknowns && unknowns * observations > 2e7)) {
            return new ByGradients(design);
        }
        return bySamples < byUnknowns ? new BySamples(design) : new ByUnknowns(design);
    }
}
