package io.farside.bench;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/**
 * A body as they are found, by finite volumes in SI units: its properties vary with depth and temperature.
 *
 * @param conductivity of the depth and the temperature, as is the capacity ρc
 * @param front the flux into the surface, of the time and the temperature there; {@code back} likewise
 */
record RealSlab(
        double thickness,
        DoubleBinaryOperator conductivity,
        DoubleBinaryOperator capacity,
        DoubleBinaryOperator front,
        DoubleBinaryOperator back,
        double start) {
    private static final int CELLS = 160;
    private static final int SUBSTEPS = 12;

    /** For each depth, the temperature at rows this far apart. The first {@code skipped} rows let the body run in. */
    double[][] temperatures(double interval, int skipped, int rows, double... depths) {
        double[][] found = new double[depths.length][rows];
        double[] profile = new double[CELLS + 1];
        Arrays.fill(profile, start);
        double step = interval / SUBSTEPS;
        for (int row = -skipped; row < rows; row++) {
            for (int i = 0; row >= 0 && i < depths.length; i++) {
                double place = Math.max(0, Math.min(CELLS - 1e-9, depths[i] / thickness * CELLS));
                int node = (int) place;
                found[i][row] = profile[node] + (place - node) * (profile[node + 1] - profile[node]);
            }
            for (int part = 0; part < SUBSTEPS; part++) {
                // Richardson's extrapolation of backward Euler, as in HeatedSlab.
                double time = row * interval + (part + 0.5) * step;
                double[] coarse = advanced(profile, time, step);
                double[] fine = advanced(advanced(profile, time, step / 2), time, step / 2);
                Arrays.setAll(profile, node -> 2 * fine[node] - coarse[node]);
            }
        }
        return found;
    }

    private double[] advanced(double[] profile, double time, double step) {
        double width = thickness / CELLS;
        double[] ahead = new double[CELLS + 1];
        double[] next = new double[CELLS + 1];
        double behind = 0;
        for (int node = 0; node <= CELLS; node++) {
            boolean face = node == 0 || node == CELLS;
            double mass = capacity.applyAsDouble(node * width, profile[node]) * width / step / (face ? 2 : 1);
            double onward = node == CELLS
                    ? 0
                    : conductivity.applyAsDouble((node + 0.5) * width, (profile[node] + profile[node + 1]) / 2) / width;
            DoubleBinaryOperator outside = node == 0 ? front : back;
            double entering = face ? outside.applyAsDouble(time, profile[node]) : 0;
            double film = face ? entering - outside.applyAsDouble(time, profile[node] + 1) : 0;
            double pivot = mass + film + onward + (node == 0 ? 0 : behind * (1 - ahead[node - 1]));
            ahead[node] = onward / pivot;
            next[node] = ((mass + film) * profile[node] + entering + (node == 0 ? 0 : behind * next[node - 1])) / pivot;
            behind = onward;
        }
        for (int node = CELLS - 1; node >= 0; node--) {
            next[node] += ahead[node] * next[node + 1];
        }
        return next;
    }
}
