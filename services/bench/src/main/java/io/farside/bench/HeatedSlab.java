package io.farside.bench;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A wall by finite differences, which share nothing with the solver's modes. It starts at zero throughout. Its
 * thickness, diffusivity and conductivity are 1.
 *
 * @param cooling the Biot number at the back; 0 insulates it
 * @param loss the rate of side loss, to an ambient of zero
 */
record HeatedSlab(double cooling, double loss) {
    static final HeatedSlab INSULATED = new HeatedSlab(0, 0);

    private static final int CELLS = 100;
    private static final int SUBSTEPS = 16;

    /** For each depth, a whole number of hundredths, the temperature at each time. The first time is the start. */
    double[][] temperatures(DoubleUnaryOperator flux, double[] times, double... depths) {
        double[][] found = new double[depths.length][times.length];
        double[] profile = new double[CELLS + 1];
        for (int row = 1; row < times.length; row++) {
            double step = (times[row] - times[row - 1]) / SUBSTEPS;
            for (int part = 0; part < SUBSTEPS; part++) {
                // Richardson's extrapolation of backward Euler: second order, and no ringing after a jump.
                double entering = flux.applyAsDouble(times[row - 1] + (part + 0.5) * step);
                double[] coarse = advanced(profile, entering, step);
                double[] fine = advanced(advanced(profile, entering, step / 2), entering, step / 2);
                Arrays.setAll(profile, node -> 2 * fine[node] - coarse[node]);
            }
            for (int i = 0; i < depths.length; i++) {
                found[i][row] = profile[(int) Math.round(depths[i] * CELLS)];
            }
        }
        return found;
    }

    private double[] advanced(double[] profile, double flux, double step) {
        double coupling = step * CELLS * CELLS;
        double diagonal = 1 + 2 * coupling + loss * step;
        double[] ahead = new double[CELLS + 1];
        double[] next = new double[CELLS + 1];
        ahead[0] = 2 * coupling / diagonal;
        next[0] = (profile[0] + 2 * step * CELLS * flux) / diagonal;
        for (int node = 1; node <= CELLS; node++) {
            double behind = node == CELLS ? 2 * coupling : coupling;
            double pivot = diagonal + (node == CELLS ? 2 * step * CELLS * cooling : 0) - behind * ahead[node - 1];
            ahead[node] = coupling / pivot;
            next[node] = (profile[node] + behind * next[node - 1]) / pivot;
        }
        for (int node = CELLS - 1; node >= 0; node--) {
            next[node] += ahead[node] * next[node + 1];
        }
        return next;
    }
}
