package io.farside.solver.internal.screen;

import io.farside.solver.internal.kernel.Cholesky;
import io.farside.solver.internal.kernel.Dense;
import java.util.Arrays;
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
    /** Scales the normal equations, so that the identity that {@link Cholesky} needs is only a faint ridge. */
    private static final double WEIGHT = 1e9;

    private static final int FEWEST_SPARE = 3;
    private static final double OUTLIER = 4;
    private static final double CALM_NEIGHBOUR = 4.5;
    private static final double CALM_SAMPLE = 5.5;

    /** @param trimmed whether to look for outliers among the neighbours */
    static Optional<LocalFit> around(int sample, double[] values, Neighbours all, int dimensions, boolean trimmed) {
        int[] neighbours = all.of(sample).clone();
        double[] heights = new double[neighbours.length];
        int count = 0;
        for (int neighbour : neighbours) {
            if (!Double.isNaN(values[neighbour])) {
                heights[count] = values[neighbour];
                neighbours[count++] = neighbour;
            }
        }
        int terms = (dimensions + 1) * (dimensions + 2) / 2;
        if (count < terms + FEWEST_SPARE) {
            return Optional.empty();
        }
        neighbours = Arrays.copyOf(neighbours, count);
        double level = Ranks.select(heights, count, count / 2);
        for (int i = 0; i < count; i++) {
            heights[i] = values[neighbours[i]] - level;
        }
        double[][] rows = rows(all.offsets(sample, neighbours), terms);
        boolean[] left = new boolean[rows.length];
        LocalFit best = fit(rows, heights, left, values[sample] - level, neighbours);
        LocalFit latest = best;
        int most = trimmed ? Math.min(rows.length / 4, rows.length - terms - FEWEST_SPARE) : 0;
        for (int round = 0; round < most; round++) {
            int worst = latest.worst(left);
            left[worst] = true;
            latest = fit(rows, heights, left, values[sample] - level, neighbours);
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

    /** For each neighbour, the quadratic's terms, with the furthest neighbour at a distance of 1. */
    private static double[][] rows(double[][] offsets, int terms) {
        double[][] rows = new double[offsets[0].length][terms];
        double furthest = 0;
        for (int i = 0; i < rows.length; i++) {
            double squares = 0;
            for (double[] along : offsets) {
                squares += along[i] * along[i];
            }
            furthest = squares > furthest ? squares : furthest;
        }
        double factor = furthest == 0 ? 0 : 1 / Math.sqrt(furthest);
        for (int i = 0; i < rows.length; i++) {
            rows[i][0] = 1;
            int term = offsets.length + 1;
            for (int axis = 1; axis <= offsets.length; axis++) {
                rows[i][axis] = offsets[axis - 1][i] * factor;
                for (int other = 1; other <= axis; other++) {
                    rows[i][term++] = rows[i][axis] * rows[i][other];
                }
            }
        }
        return rows;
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

    private static LocalFit fit(double[][] rows, double[] heights, boolean[] left, double own, int[] neighbours) {
        int terms = rows[0].length;
        double[][] normal = new double[terms][terms];
        double[] right = new double[terms];
        for (int term = 0; term < terms; term++) {
            normal[term][term] = 1;
        }
        for (int i = 0; i < rows.length; i++) {
            for (int term = 0; !left[i] && term < terms; term++) {
                Dense.addScaled(normal[term], WEIGHT * rows[i][term], rows[i]);
                right[term] += WEIGHT * rows[i][term] * heights[i];
            }
        }
        Cholesky factor = new Cholesky(normal);
        double[] coefficients = factor.solve(right);
        double[] residuals = new double[rows.length];
        double squares = 0;
        int used = 0;
        for (int i = 0; i < rows.length; i++) {
            residuals[i] = heights[i] - Dense.dot(rows[i], coefficients);
            squares += left[i] ? 0 : residuals[i] * residuals[i];
            used += left[i] ? 0 : 1;
        }
        double[] centre = new double[terms];
        centre[0] = WEIGHT;
        double spread = Math.sqrt(1 + factor.solve(centre)[0]);
        return new LocalFit(own - coefficients[0], Math.sqrt(squares / (used - terms)), spread, neighbours, residuals);
    }
}
