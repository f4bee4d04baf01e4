package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Shells;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Which bin of a periodogram each mode falls in: by its wavenumber, its gain, and how much stripes would give it.
 *
 * @param referenceGain that of a uniform field, to which all gains are taken as relative
 * @param stripeAxes for each bin, the axis along which stripes would have to vary to reach it, or -1
 */
public record Binning(double referenceGain, int[] binOf, int[] stripeAxes) {
    private static final double LOG_GAIN_WIDTH = 0.7; // Squared gains in a bin agree to a factor of 2
    private static final double LOG_STRIPE_WIDTH = 2; // Empirical
    private static final double FAINTEST_STRIPE_SHARE = 0.05; // Empirical
    private static final double FAINTEST_SQUARED_GAIN = 1e-40; // Keeps the gain within its part of the key

    public static Binning of(Modes modes, double referenceGain, IntToDoubleFunction gain) {
        double fundamental = modes.spectrum().fundamental();
        int dimensions = modes.spectrum().dimensions();
        Map<Long, Integer> byKey = new HashMap<>();
        IntStream.Builder stripeAxes = IntStream.builder();
        int[] binOf = new int[modes.size()];
        for (int mode = 0; mode < binOf.length; mode++) {
            int stripeAxis = -1;
            double stripeShare = FAINTEST_STRIPE_SHARE;
            for (int axis = 0; dimensions > 1 && modes.areProducts() && axis < dimensions; axis++) {
                double share = modes.stripeShare(axis, mode);
                if (share > stripeShare) {
                    stripeAxis = axis;
                    stripeShare = share;
                }
            }
            double squaredGain = Math.pow(gain.applyAsDouble(mode) / referenceGain, 2);
            long key = Shells.number(modes.wavenumber(mode), fundamental);
            key = key * 1024
                    + (long) (Math.abs(Math.log(Math.max(squaredGain, FAINTEST_SQUARED_GAIN))) / LOG_GAIN_WIDTH);
            key = key * 4 + stripeAxis + 1;
            key = key * 64 + (long) (Math.log(stripeShare / FAINTEST_STRIPE_SHARE) / LOG_STRIPE_WIDTH);
            Integer known = byKey.putIfAbsent(key, byKey.size());
            if (known == null) {
                stripeAxes.add(stripeAxis);
            }
            binOf[mode] = known == null ? byKey.size() - 1 : known;
        }
        return new Binning(referenceGain, binOf, stripeAxes.build().toArray());
    }
}
