package io.farside.solver.internal.modal.screen;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A quadratic through a sample's neighbours, without the sample itself and without neighbours that are outliers too.
 *
 * @param excess how far the sample lies above the quadratic
 * @param scatter the standard deviation of the neighbours about it
 * @param spread the factor by which the quadratic's own uncertainty at the sample widens that
 * @param residuals how far each neighbour lies above it
 */
record LocalFit(double excess, double scatter, double spread, int[] neighbours, double[] residuals) {
    private static final int FEWEST_SPARE = 3;
    private static final double OUTLIER = 4;
    private static final double CALM_NEIGHBOUR = 4.5;
    private static final double CALM_SAMPLE = 5.5;

    /** @param trimmed whether to look for outliers among the neighbours */
    static Optional<LocalFit> around(int sample, double[] values, Neighbours all, int dimensions, boolean trimmed) {
        Neighbours.Around around = all.present(sample, values);
        int[] neighbours = around.samples();
        double[][] rows = around.rows();
        int terms = Quadratic.terms(dimensions);
        if (neighbours.length < terms + FEWEST_SPARE) {
            return Optional.empty();
        }
        double[] heights = new double[neighbours.length];
        for (int i = 0; i < heights.length; i++) {
            heights[i] = values[neighbours[i]];
        }
        // What is left after trimming must not have lost its digits to a wild neighbour.
        double level = trimmed ? Ranks.select(heights.clone(), heights.length, heights.length / 2) : heights[0];
        for (int i = 0; i < heights.length; i++) {
            heights[i] -= level;
        }
        boolean[] left = new boolean[rows.length];
        LocalFit best = fit(around.quadratic(), heights, around, heights, left, values[sample] - level);
        LocalFit latest = best;
        int most = trimmed ? Math.min(rows.length / 4, rows.length - terms - FEWEST_SPARE) : 0;
        for (int round = 0; round < most; round++) {
            int worst = latest.worst(left);
            left[worst] = true;
            int[] kept = IntStream.range(0, left.length).filter(i -> !left[i]).toArray();
            latest = fit(
                    new Quadratic(Arrays.stream(kept).mapToObj(i -> rows[i]).toArray(double[][]::new)),
                    Arrays.stream(kept).mapToDouble(i -> heights[i]).toArray(),
                    around,
                    heights,
                    left,
                    values[sample] - level);
            // Outliers can hide each other, so the search goes on past one that does not stand out yet.
            best = Math.abs(latest.residuals[worst]) > 2 * OUTLIER * latest.scatter ? latest : best;
        }
        return Optional.of(best);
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

    private int worst(boolean[] left) {
        int worst = -1;
        for (int i = 0; i < left.length; i++) {
            if (!left[i] && (worst < 0 || Math.abs(residuals[i]) > Math.abs(residuals[worst]))) {
                worst = i;
            }
        }
        return worst;
    }

    private static LocalFit fit(
            Quadratic quadratic,
            double[] keptHeights,
            Neighbours.Around around,
            double[] heights,
            boolean[] left,
            double own) {
        double[] coefficients = quadratic.through(keptHeights);
        double[] residuals = new double[heights.length];
        double squares = 0;
        for (int i = 0; i < heights.length; i++) {
            residuals[i] = heights[i] - Dense.dot(around.rows()[i], coefficients);
            squares += left[i] ? 0 : residuals[i] * residuals[i];
        }
        double scatter = Math.sqrt(squares / (keptHeights.length - coefficients.length));
        return new LocalFit(own - coefficients[0], scatter, quadratic.spread(), around.samples(), residuals);
    }
}
