package io.farside.solver.internal.spectrum;

import io.farside.solver.internal.numeric.SoftCache;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * All of a body's modes, counted in thin shells of wavenumber. Sums over the modes beyond a band need no more than this.
 *
 * @param wavenumbers the mean of each occupied shell, ascending; the constant mode is in none
 */
public record Shells(double[] wavenumbers, double[] counts) {
    private static final double LOG_WIDTH = 0.03; // Empirical
    private static final double LOWEST = 64; // The first shell starts at the fundamental over this
    private static final int MOST = 1024; // They span 13 decades
    private static final SoftCache<Spectrum, Shells> CACHE = new SoftCache<>(256);

    /** Counts the wavenumbers that a spectrum hands to a sink. Without any, there is one empty shell for tables. */
    public static Shells of(Spectrum spectrum, Consumer<DoubleConsumer> wavenumbers) {
        return CACHE.get(spectrum, key -> count(spectrum.fundamental(), wavenumbers));
    }

    /** The number of the shell that holds a positive wavenumber, counting empty shells too. */
    public static int number(double wavenumber, double fundamental) {
        return (int) Math.max(0, Math.min(Math.log(LOWEST * wavenumber / fundamental) / LOG_WIDTH, MOST - 1));
    }

    private static Shells count(double fundamental, Consumer<DoubleConsumer> wavenumbers) {
        double[] sums = new double[MOST];
        double[] counts = new double[MOST];
        wavenumbers.accept(wavenumber -> {
            if (wavenumber > 0) {
                int shell = number(wavenumber, fundamental);
                sums[shell] += wavenumber;
                counts[shell]++;
            }
        });
        Arrays.setAll(sums, shell -> sums[shell] / counts[shell]);
        double[] means = Arrays.stream(sums).filter(mean -> !Double.isNaN(mean)).toArray();
        double[] occupied = Arrays.stream(counts).filter(count -> count > 0).toArray();
        return means.length == 0 ? new Shells(new double[] {fundamental}, new double[1]) : new Shells(means, occupied);
    }
}
