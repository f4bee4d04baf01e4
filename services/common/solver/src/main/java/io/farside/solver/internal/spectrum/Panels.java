package io.farside.solver.internal.spectrum;

import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernels;
import java.util.Arrays;

/** Cuts an array's lines into a kernel's panels, and turns coefficients between a panel's rows and the array's. */
record Panels(Kernel kernel, int lines) {
    /** There must be lines enough for the scalar kernel. */
    static Panels of(Kernel preferred, int lines) {
        return new Panels(lines < preferred.width() ? Kernels.SCALAR : preferred, lines);
    }

    static boolean fit(int lines) {
        return lines >= Kernels.SCALAR.width();
    }

    int width() {
        return kernel.width();
    }

    /** The last panel overlaps the one before, so that none is partly filled. */
    int[] firstLines() {
        int[] firsts = new int[(lines + width() - 1) / width()];
        Arrays.setAll(firsts, panel -> Math.min(panel * width(), lines - width()));
        return firsts;
    }

    /** {@code slots} has each mode's row in the panel. */
    void store(double[] panel, int[] slots, double[] coefficients, int firstLine) {
        int width = width();
        for (int column = 0; column < width; column++) {
            int start = (firstLine + column) * slots.length;
            for (int mode = 0; mode < slots.length; mode++) {
                coefficients[start + mode] = panel[slots[mode] * width + column];
            }
        }
    }

    void load(double[] coefficients, int firstLine, int[] slots, double[] panel) {
        int width = width();
        for (int column = 0; column < width; column++) {
            int start = (firstLine + column) * slots.length;
            for (int mode = 0; mode < slots.length; mode++) {
                panel[slots[mode] * width + column] = coefficients[start + mode];
            }
        }
    }
}
