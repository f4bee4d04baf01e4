package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The modes' squared data, pooled in bins whose members have nearly the same variance under any model. */
public final class Periodogram {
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

    private final Binning binning;
    private final Modes modes;
    private final double blur;
    private final double[] counts;
    private final double[] wavenumbers;
    private final double[] powers;
    private final double[] squaredGains;
    private final double[] knowns;
    private final double[] stripeShares;

    /**
     * Starts with no modes.
     *
     * @param blur the difference in wavenumber below which the samples cannot tell modes apart; 0 if they fill the box
     */
    public Periodogram(Modes modes, Binning binning, double blur) {
        this.binning = binning;
        this.modes = modes;
        this.blur = blur;
        counts = new double[binning.size()];
        wavenumbers = new double[counts.length];
        powers = new double[counts.length];
        squaredGains = new double[counts.length];
        knowns = new double[counts.length];
        stripeShares = new double[counts.length];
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
        int bin = binning.binOf()[mode];
        double relativeGain = gain / binning.referenceGain();
        counts[bin] += freedom;
        powers[bin] += power;
        wavenumbers[bin] += freedom * wavenumber;
        squaredGains[bin] += freedom * relativeGain * relativeGain;
        knowns[bin] += freedom * known;
        if (binning.stripeAxes()[bin] >= 0) {
            stripeShares[bin] += freedom * modes.stripeShare(binning.stripeAxes()[bin], mode);
        }
    }

    Modes modes() {
        return modes;
    }

    double blur() {
        return blur;
    }

    double referenceGain() {
        return binning.referenceGain();
    }

    /** {@code floor} is added to both the data and the known noise, and {@code stated} to the latter. */
    PeriodogramBins bins(double floor, double stated) {
        List<Bin> bins = new ArrayList<>();
        for (int bin = 0; bin < counts.length; bin++) {
            double count = counts[bin];
            if (count > 0) {
                bins.add(new Bin(
                        wavenumbers[bin] / count,
                        count / (1 + Math.max(count - 1, 0) / MOST_FREEDOM),
                        powers[bin] / count + floor,
                        squaredGains[bin] / count,
                        knowns[bin] / count + floor + stated,
                        binning.stripeAxes()[bin],
                        stripeShares[bin] / count));
            }
        }
        bins.sort(Comparator.comparingDouble(Bin::wavenumber));
        return new PeriodogramBins(bins, modes.spectrum().dimensions());
    }
}
