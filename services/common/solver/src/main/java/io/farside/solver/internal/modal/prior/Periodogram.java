package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.spectrum.Modes;

/** The modes' squared data, pooled in bins whose members have nearly the same variance under any model. */
public final class Periodogram {
    final Binning binning;
    final Modes modes;
    final double blur;

    // Sums over each bin's modes.
    final double[] counts;
    final double[] wavenumbers;
    final double[] powers;
    final double[] squaredGains;
    final double[] knowns;
    final double[] stripeShares;

    /**
     * Starts with no modes.
     *
     * @param blur the difference in wavenumber below which the samples cannot tell modes apart; 0 if they fill the box
     */
    public Periodogram(Modes modes, Binning binning, double blur) {
        this.binning = binning;
        this.modes = modes;
        this.blur = blur;
        counts = new double[binning.stripeAxes().length];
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
}
