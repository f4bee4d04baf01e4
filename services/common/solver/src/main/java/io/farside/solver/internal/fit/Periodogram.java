package io.farside.solver.internal.fit;

import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Shells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The modes' squared data, pooled in bins whose members have nearly the same variance under any model. */
public final class Periodogram {
    private static final double LOG_GAIN_WIDTH = 0.7;
    private static final double LOG_STRIPE_WIDTH = 2;
    private static final double FAINTEST_STRIPE_SHARE = 0.05;
    private static final double FAINTEST_SQUARED_GAIN = 1e-40;

    /**
     * No model is right to better than about 15 % in a bin. Counting more observations than this would let slight misfits
     * of a large frame outvote every prior.
     */
    private static final double MOST_FREEDOM = 90;

    /**
     * Means over one bin.
     *
     * @param count its degrees of freedom
     * @param known the part of the noise variance that is not to be fitted
     * @param stripeAxis the axis along which stripes would have to vary to reach this bin, or -1
     */
    record Bin(
            double wavenumber,
            double count,
            double power,
            double squaredGain,
            double known,
            int stripeAxis,
            double stripeShare) {
        double signalIfNoiseless() {
            return power / Math.max(squaredGain, 1e-30);
        }
    }

    private static final class Sums {
        private final int stripeAxis;
        private double count;
        private double wavenumber;
        private double power;
        private double squaredGain;
        private double known;
        private double stripeShare;

        Sums(int stripeAxis) {
            this.stripeAxis = stripeAxis;
        }
    }

    private final Modes modes;
    private final double fundamental;
    private final double referenceGain;
    private final double blur;
    private final Map<Long, Sums> byKey = new HashMap<>();
    private final List<Sums> sums = new ArrayList<>();

    /**
     * Starts with no modes.
     *
     * @param referenceGain that of a uniform field, to which all gains are taken as relative
     * @param blur the difference in wavenumber below which the samples cannot tell modes apart; 0 if they fill the box
     */
    public Periodogram(Modes modes, double referenceGain, double blur) {
        this.blur = blur;
        this.modes = modes;
        this.referenceGain = referenceGain;
        fundamental = modes.spectrum().fundamental();
    }

    /**
     * Adds one mode. The constant mode is left out: an offset says nothing about a field's structure.
     *
     * @param freedom how many independent observations stand behind it; below 1 where part of the box is unseen
     * @param power the sum of their squares
     */
    public void add(int mode, double freedom, double power, double gain, double known) {
        double wavenumber = modes.wavenumber(mode);
        if (wavenumber == 0) {
            return;
        }
        int stripeAxis = -1;
        double stripeShare = FAINTEST_STRIPE_SHARE;
        int dimensions = modes.spectrum().dimensions();
        for (int axis = 0; dimensions > 1 && modes.areProducts() && axis < dimensions; axis++) {
            double share = modes.stripeShare(axis, mode);
            if (share > stripeShare) {
                stripeAxis = axis;
                stripeShare = share;
            }
        }
        double squaredGain = Math.pow(gain / referenceGain, 2);
        long key = Shells.number(wavenumber, fundamental);
        key = key * 1024 + (long) (Math.abs(Math.log(Math.max(squaredGain, FAINTEST_SQUARED_GAIN))) / LOG_GAIN_WIDTH);
        key = key * 4 + stripeAxis + 1;
        key = key * 64 + (long) (Math.log(stripeShare / FAINTEST_STRIPE_SHARE) / LOG_STRIPE_WIDTH);
        Sums bin = byKey.get(key);
        if (bin == null) {
            bin = new Sums(stripeAxis);
            byKey.put(key, bin);
            sums.add(bin);
        }
        bin.count += freedom;
        bin.power += power;
        bin.wavenumber += freedom * wavenumber;
        bin.squaredGain += freedom * squaredGain;
        bin.known += freedom * known;
        bin.stripeShare += freedom * stripeShare;
    }

    Modes modes() {
        return modes;
    }

    double blur() {
        return blur;
    }

    double referenceGain() {
        return referenceGain;
    }

    /** The bins, nearly in order of wavenumber, with {@code floor} added to both the data and the known noise. */
    List<Bin> bins(double floor) {
        return sums.stream()
                .filter(s -> s.count > 0)
                .map(s -> new Bin(
                        s.wavenumber / s.count,
                        s.count / (1 + Math.max(s.count - 1, 0) / MOST_FREEDOM),
                        s.power / s.count + floor,
                        s.squaredGain / s.count,
                        s.known / s.count + floor,
                        s.stripeAxis,
                        s.stripeShare / s.count))
                .toList();
    }
}
