package io.farside.solver.internal.survey.lines;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;

/** A quick test of whether a large grid's rows or columns have errors of their own. */
public final class Stripes {
    /** Differences across lines, scaled to leave white offsets as large as they are. */
    private static final double[] FOURTH = scaled(1, -4, 6, -4, 1);

    private static final double[] SIXTH = scaled(1, -6, 15, -20, 15, -6, 1);

    /** Each line is cut into these, and an error of the line is what two neighbouring pieces share. */
    private static final int PIECES = 4;

    private static final int MOST_READ = 40; // Of a piece's samples

    /** In deviations of independent lines. Differences overlap, so it is worth about four. */
    private static final double SIGNIFICANT = 7;

    /** Offsets are as strong in both differences, while a smooth field fades in the higher one. */
    private static final double ROUGH = 0.5;

    private Stripes() {}

    private static double[] scaled(double... weights) {
        return Dense.scaled(weights, 1 / Math.sqrt(Dense.dot(weights, weights)));
    }

    public static boolean areIn(Layout.Grid grid, double[] values) {
        int[] shape = Arrays.stream(grid.shape()).filter(count -> count > 1).toArray();
        return differ(values, shape[0], shape[1], shape[1], 1) || differ(values, shape[1], 1, shape[0], shape[1]);
    }

    private static boolean differ(double[] values, int lines, int across, int length, int along) {
        double[] sixth = shared(SIXTH, values, lines, across, length, along);
        double[] fourth = shared(FOURTH, values, lines, across, length, along);
        // A few lines cannot reach that significance, and then nearly all of the difference must be shared.
        double needed = Math.min(0.7, SIGNIFICANT / Math.sqrt(lines * (PIECES - 1.0)));
        return sixth[0] > needed * sixth[1] && sixth[0] > ROUGH * fourth[0];
    }

    /** The sum of the products of neighbouring pieces' differences, and that of their squares. */
    private static double[] shared(double[] stencil, double[] values, int lines, int across, int length, int along) {
        double[] sums = new double[2];
        double[] read = new double[Math.max(1, Math.min(MOST_READ, length / PIECES))];
        for (int line = 0; line + stencil.length <= lines; line++) {
            double before = Double.NaN;
            for (int piece = 0; piece < PIECES; piece++) {
                for (int i = 0; i < read.length; i++) {
                    int first = line * across
                            + (int) ((long) (piece * read.length + i) * length / PIECES / read.length) * along;
                    read[i] = 0;
                    for (int k = 0; k < stencil.length; k++) {
                        read[i] += stencil[k] * values[first + k * across];
                    }
                }
                // A median passes over compact anomalies.
                double median = Dense.quantile(read, 0.5);
                if (!Double.isNaN(before * median)) {
                    sums[0] += before * median;
                    sums[1] += (before * before + median * median) / 2;
                }
                before = median;
            }
        }
        return sums;
    }
}
