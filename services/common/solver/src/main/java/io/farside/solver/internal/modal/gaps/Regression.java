package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import java.util.List;
import java.util.Random;

/** The posterior of a design's unknowns. Its precision is I + BᵀB, and its mean solves (I + BᵀB)x = Bᵀ·samples. */
public sealed interface Regression permits Regression.Direct, ByGradients {
    /** On a grid with more, the samples themselves are not needed. */
    int MOST_SAMPLES_NEEDED = 4096;

    // The values of these are empirical.
    double AFFORDABLE = 4e8; // Multiplications for a direct solve
    double AFFORDABLE_IF_SCARCE = 3e9; // Where samples are scarce, gradients converge slowly, and more pays
    int SCARCE = 5000; // Samples
    double MOST_ENTRIES = 2e7; // Of B, which a solve by samples holds: 160 MB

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

    /** One that holds a factor, so that solves are cheap enough to take by the hundred. */
    sealed interface Direct extends Regression permits ByUnknowns, BySamples {
        /** The share of an unknown's variance that the samples remove. */
        double determined(int unknown);
    }

    default boolean isDirect() {
        return this instanceof Direct;
    }

    /** Picks the cheapest way that the design's size allows. */
    static Regression of(Design design) {
        double unknowns = design.unknowns();
        double observations = design.observations();
        // Blocks save this much of the draws, and more of the factoring.
        double byUnknowns = Math.pow(unknowns, 3) / 6 / (1 << design.mirroredAxes().length);
        Layout layout = design.coverage(0).layout();
        boolean plainGrid = design.modes().spectrum().isTrigonometric() && layout.size() <= MOST_SAMPLES_NEEDED;
        double bySamples = design.modes().areProducts() && (layout instanceof Layout.Points || plainGrid)
                ? observations * observations * (unknowns / 2 + observations / 6)
                : Double.POSITIVE_INFINITY;
        double affordable = unknowns > observations || observations < SCARCE ? AFFORDABLE_IF_SCARCE : AFFORDABLE;
        boolean tooLarge = bySamples < byUnknowns && unknowns * observations > MOST_ENTRIES;
        if (Math.min(byUnknowns, bySamples) > affordable || tooLarge) {
            return new ByGradients(design);
        }
        return bySamples < byUnknowns ? new BySamples(design) : new ByUnknowns(design);
    }
}
