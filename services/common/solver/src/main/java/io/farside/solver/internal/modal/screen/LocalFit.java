package io.farside.solver.internal.modal.screen;

import io.farside.solver.internal.numeric.Dense;
import java.util.BitSet;
import java.util.Optional;

/**
 * A quadratic through a sample's neighbours, without the sample itself and without neighbours that are outliers too.
 *
 * @param excess how far the sample lies above the quadratic
 * @param scatter the standard deviation of the neighbours about it
 * @param spread the factor by which the quadratic's own uncertainty at the sample widens that
 * @param residuals how far each neighbour lies above it
 */
record LocalFit(double excess, double scatter, double spread, int[] neighbours, double[] residuals) {
    private static final int FEWEST_SPARE = 3; // Neighbours beyond the terms, to show the scatter
    private static final double OUTLIER = 8; // Times the scatter of the other neighbours; empirical
    private static final double CALM_NEIGHBOUR = 4.5; // Times the noise; empirical
    private static final double CALM_SAMPLE = 5.5; // The same, and well short of a spike

    /** @param trimmed whether to look for outliers among the neighbours */
    static Optional<LocalFit> around(int sample, double[] values, Neighbours all, boolean trimmed) {
        return all.present(sample, values, FEWEST_SPARE).map(around -> around(values[sample], values, around, trimmed));
    }

    private static LocalFit around(double own, double[] values, Neighbours.Around around, boolean trimmed) {
        double[] heights = new double[around.samples().length];
        for (int i = 0; i < heights.length; i++) {
            heights[i] = values[around.samples()[i]];
        }
        // What is left after trimming must not have lost its digits to a wild neighbour.
        double level = trimmed ? Ranks.select(heights.clone(), heights.length, heights.length / 2) : heights[0];
        for (int i = 0; i < heights.length; i++) {
            heights[i] -= level;
        }
        BitSet left = new BitSet();
        LocalFit best = fit(around, heights, left, own - level);
        LocalFit latest = best;
        int spare = heights.length - around.quadratic().rows()[0].length - FEWEST_SPARE;
        for (int round = 0; trimmed && round < Math.min(heights.length / 4, spare); round++) {
            int worst = latest.worst(left);
            left.set(worst);
            latest = fit(around, heights, left, own - level);
            // Outliers can hide each other, so the search goes on past one that does not stand out yet.
            best = Math.abs(latest.residuals[worst]) > OUTLIER * latest.scatter ? latest : best;
        }
        return best;
    }

    /** Whether the sample and all its neighbours are so near the quadratic that no trimming could make it a spike. */
    boolean isCalm(double noise) {
        for (double residual : residuals) {
            if (!(Math.abs(residual) < CALM_NEIGHBOUR * noise)) {
                return false;
            }
        }
        return Math.abs(excess) < CALM_SAMPLE * noise * spread;
    }

    private int worst(BitSet left) {
        int worst = left.nextClearBit(0);
        for (int i = worst; i < residuals.length; i = left.nextClearBit(i + 1)) {
            worst = Math.abs(residuals[i]) > Math.abs(residuals[worst]) ? i : worst;
        }
        return worst;
    }

    /** @param left the neighbours to leave out */
    private static LocalFit fit(Neighbours.Around around, double[] heights, BitSet left, double own) {
        Quadratic quadratic = around.quadratic().without(left);
        double[] coefficients = quadratic.through(heights);
        double[] residuals = new double[heights.length];
        double squares = 0;
        for (int i = 0; i < heights.length; i++) {
            residuals[i] = heights[i] - Dense.dot(around.quadratic().rows()[i], coefficients);
            squares += left.get(i) ? 0 : residuals[i] * residuals[i];
        }
        double scatter = Math.sqrt(squares / (heights.length - left.cardinality() - coefficients.length));
        return new LocalFit(own - coefficients[0], scatter, quadratic.spread(), around.samples(), residuals);
    }
}
