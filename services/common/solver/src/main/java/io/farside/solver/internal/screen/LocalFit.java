package io.farside.solver.internal.screen;

import io.farside.solver.internal.spectrum.Cholesky;
import io.farside.solver.internal.spectrum.Dense;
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

    /** @param trimmed whether to look for outliers among the neighbours */
    static Optional<LocalFit> around(int sample, double[] values, Neighbours all, int dimensions, boolean trimmed) {
        int[] neighbours = Arrays.stream(all.of(sample))
                .filter(i -> !Double.isNaN(values[i]))
                .toArray();
        int terms = (dimensions + 1) * (dimensions + 2) / 2;
        if (neighbours.length < terms + FEWEST_SPARE) {
            return Optional.empty();
        }
        double radius = Arrays.stream(neighbours)
                .mapToDouble(i -> all.distance(sample, i))
                .max()
                .orElseThrow();
        double[] sorted =
                Arrays.stream(neighbours).mapToDouble(i -> values[i]).sorted().toArray();
        double level = sorted[sorted.length / 2];
        double[][] rows = new double[neighbours.length][terms];
        double[] heights = new double[neighbours.length];
        for (int i = 0; i < rows.length; i++) {
            heights[i] = values[neighbours[i]] - level;
            rows[i][0] = 1;
            int term = dimensions + 1;
            for (int axis = 1; axis <= dimensions; axis++) {
                rows[i][axis] = radius == 0 ? 0 : all.offset(sample, neighbours[i], axis - 1) / radius;
                for (int other = 1; other <= axis; other++) {
                    rows[i][term++] = rows[i][axis] * rows[i][other];
                }
            }
        }
        boolean[] left = new boolean[rows.length];
        LocalFit best = fit(rows, heights, left, values[sample] - level, neighbours);
        LocalFit latest = best;
        int most = trimmed ? Math.min(rows.length / 4, rows.length - terms - FEWEST_SPARE) : 0;
        for (int count = 0; count < most; count++) {
            int worst = latest.worst(left);
            left[worst] = true;
            latest = fit(rows, heights, left, values[sample] - level, neighbours);
            // Outliers can hide each other, so the search goes on past one that does not stand out yet.
            best = Math.abs(latest.residuals[worst]) > 2 * OUTLIER * latest.scatter ? latest : best;
        }
        return Optional.of(best);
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
