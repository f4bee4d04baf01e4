package io.farside.solver.internal.modal.screen;

import io.farside.solver.internal.numeric.Cholesky;
import io.farside.solver.internal.numeric.Dense;
import java.util.BitSet;

/** The least-squares quadratic through heights at fixed places around a centre. Immutable. */
final class Quadratic {
    /** Scales the normal equations, so that the identity that {@link Cholesky} needs is only a faint ridge. */
    private static final double WEIGHT = 1e9;

    private final double[][] rows;
    private final Cholesky factor;
    private final double spread;

    /** @param rows from {@link #rows}, for the places that count */
    Quadratic(double[][] rows) {
        this.rows = rows;
        int terms = rows[0].length;
        double[][] normal = new double[terms][terms];
        for (int term = 0; term < terms; term++) {
            for (int other = term; other < terms; other++) {
                double sum = 0;
                for (double[] row : rows) {
                    sum += row[term] * row[other];
                }
                normal[term][other] = WEIGHT * sum + (other == term ? 1 : 0);
            }
        }
        factor = new Cholesky(normal);
        double[] centre = new double[terms];
        centre[0] = 1;
        double[] solved = factor.solveLower(centre);
        spread = Math.sqrt(1 + WEIGHT * Dense.dot(solved, solved));
    }

    static int terms(int dimensions) {
        return (dimensions + 1) * (dimensions + 2) / 2;
    }

    /** For each place, the quadratic's terms, with the furthest place at a distance of 1. */
    static double[][] rows(double[][] offsets) {
        double[][] rows = new double[offsets[0].length][terms(offsets.length)];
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

    /** The quadratic that ignores the heights at some of the places. */
    Quadratic without(BitSet places) {
        if (places.isEmpty()) {
            return this;
        }
        double[][] others = rows.clone();
        places.stream().forEach(place -> others[place] = new double[rows[0].length]);
        return new Quadratic(others);
    }

    double[][] rows() {
        return rows;
    }

    /** The factor by which the quadratic's own uncertainty at the centre widens the noise there. */
    double spread() {
        return spread;
    }

    /** The terms' coefficients. The first is the height at the centre. */
    double[] through(double[] heights) {
        double[] right = new double[rows[0].length];
        for (int term = 0; term < right.length; term++) {
            double sum = 0;
            for (int i = 0; i < rows.length; i++) {
                sum += rows[i][term] * heights[i];
            }
            right[term] = WEIGHT * sum;
        }
        return factor.solve(right);
    }
}
