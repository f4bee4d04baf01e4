package io.farside.solver.internal.spectrum;

import java.util.Arrays;

/**
 * All of a box's modes, counted in thin shells of wavenumber. Sums over the modes beyond a band need no more than this.
 *
 * @param wavenumbers the mean of each occupied shell, ascending; the constant mode is in none
 */
public record Shells(double[] wavenumbers, double[] counts) {
    private static final double LOG_WIDTH = 0.03;
    private static final SoftCache<Box, Shells> CACHE = new SoftCache<>(256);

    /** A box with only the constant mode gets one empty shell, so that tables on the shells are never empty. */
    public static Shells of(Box box) {
        Shells shells = CACHE.get(box, Shells::count);
        return shells.counts.length > 0 ? shells : new Shells(new double[] {box.fundamental()}, new double[1]);
    }

    /** The number of the shell that holds a positive wavenumber, counting empty shells too. */
    public static int number(double wavenumber, double fundamental) {
        return (int) (Math.log(4 * wavenumber / fundamental) / LOG_WIDTH);
    }

    private static Shells count(Box box) {
        double fundamental = box.fundamental();
        double[] sums = new double[number(Math.max(box.highestWavenumber(), fundamental), fundamental) + 2];
        double[] counts = new double[sums.length];
        visit(box, 0, 0, fundamental, sums, counts);
        int occupied = 0;
        for (int shell = 0; shell < sums.length; shell++) {
            if (counts[shell] > 0) {
                sums[occupied] = sums[shell] / counts[shell];
                counts[occupied++] = counts[shell];
            }
        }
        return new Shells(Arrays.copyOf(sums, occupied), Arrays.copyOf(counts, occupied));
    }

    private static void visit(Box box, int axis, double squares, double fundamental, double[] sums, double[] counts) {
        if (axis < box.dimensions()) {
            for (int mode = 0; mode < box.axis(axis).modeCount(); mode++) {
                double wavenumber = box.axis(axis).wavenumber(mode);
                visit(box, axis + 1, squares + wavenumber * wavenumber, fundamental, sums, counts);
            }
        } else if (squares > 0) {
            int shell = number(Math.sqrt(squares), fundamental);
            sums[shell] += Math.sqrt(squares);
            counts[shell]++;
        }
    }
}
