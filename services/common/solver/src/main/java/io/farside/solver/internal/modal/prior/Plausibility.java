package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.modal.prior.Candidate.Fitted;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.numeric.Dense;

/**
 * What a fitted model costs beyond its priors, in nats. Flexible models can pass noise off as signal, which blows the
 * result up, and signal off as noise, which flattens it. These costs are what keeps them from either.
 */
final class Plausibility {
    private static final double EXCLUDED = 1e5; // Finite, so that some model always wins

    /** Users place sensors where there is a signal, so smooth structure that makes up most of the data is likely it. */
    private static final double COST_OF_ALL_SHAPED_NOISE = 60;

    /** Where no model fits, any further part gains evidence by chance, and the more so the worse they fit. */
    private static final double COST_OF_BLUR_IN_A_MISFIT = 15;

    /** The misfit from which no model is taken to fit. Empirical. */
    static final double POOR_FIT = 2;

    /** No camera blurs its noise over more samples than this. */
    private static final double WIDEST_NOISE_BLUR = 3.6;

    // The values of these are empirical.
    private static final double FITTING_COST_PER_BIN = 0.75; // A model that fits leaves about half a nat in each
    private static final double FITTING_COST_MARGIN = 20; // For the priors, and for chance
    private static final double MOST_SHAPED_UNAMPLIFIED = 0.2; // Of the power, where signal would do no harm
    private static final double FINER = 1.501; // A rise counts from this many times the peak's wavenumber,
    private static final double SEEN_SHARE = 0.01; // and where the signal makes this much of the data
    private static final double FREE_RISE = 1; // A rise beyond this costs in proportion,
    private static final double COST_OF_RISE = 3; // at this rate,
    private static final double MOST_FITTING_RISE = 7; // and steeply too, but only from here if the model fits

    private final PeriodogramBins bins;
    private final double spacing;
    private final boolean amplifies;
    private final boolean coarse;
    private final double finerFrom;
    private final double evidentSignal;

    /**
     * @param amplifies whether the gain falls anywhere, so that noise taken for signal would do harm
     * @param coarse whether the signal may reach the grid's finest modes, and so pass for blurred noise
     */
    Plausibility(PeriodogramBins bins, double spacing, boolean amplifies, boolean coarse) {
        this.coarse = coarse;
        this.bins = bins;
        this.spacing = spacing;
        this.amplifies = amplifies;
        int peak = bins.strongest();
        finerFrom = FINER * bins.wavenumbers[peak];
        double evident = 0;
        for (int i = 0; i < bins.size(); i++) {
            if (bins.wavenumbers[i] <= bins.wavenumbers[peak] && bins.squaredGains[i] >= bins.squaredGains[peak]) {
                evident = Math.max(evident, bins.signalIfNoiseless(i));
            }
        }
        evidentSignal = evident;
    }

    /** 1 for a model that fits, and otherwise more. */
    double misfit(Fitted model) {
        return Math.max(1, model.cost() / (FITTING_COST_PER_BIN * bins.size() + FITTING_COST_MARGIN));
    }

    double cost(Fitted model) {
        double misfit = misfit(model);
        Terms terms = model.terms();
        double share = shareOfShapedNoise(terms);
        boolean absurd = model.parts().stream().anyMatch(this::isAbsurd);
        boolean excluded = absurd || (!amplifies && share > MOST_SHAPED_UNAMPLIFIED);
        double rise = rise(terms);
        boolean blurred = model.parts().stream().anyMatch(part -> part.role() == Role.CORRELATED_NOISE);
        return (excluded ? EXCLUDED : 0)
                + (coarse && blurred && misfit > POOR_FIT ? COST_OF_BLUR_IN_A_MISFIT * (misfit - 1) : 0)
                + COST_OF_ALL_SHAPED_NOISE * misfit * misfit * share
                + COST_OF_RISE * Math.max(rise - FREE_RISE, 0)
                + Math.pow(Math.max(rise - (misfit > 1 ? FREE_RISE : MOST_FITTING_RISE), 0), 4) / 4;
    }

    private boolean isAbsurd(Part part) {
        return part.role() == Role.CORRELATED_NOISE && Math.exp(-part.values()[1]) > WIDEST_NOISE_BLUR * spacing;
    }

    private double shareOfShapedNoise(Terms terms) {
        double shaped = 0;
        for (int i = 0; i < bins.size(); i++) {
            shaped += bins.counts[i] * Math.min(terms.shaped[i], bins.powers[i]);
        }
        return shaped / Dense.dot(bins.counts, bins.powers);
    }

    /**
     * The logarithm of how much stronger the signal is at some fine scale than where the data is strongest. Unmodelled
     * noise looks like that once it is divided by the gain; a ring-shaped spectrum does too, but fits.
     */
    private double rise(Terms terms) {
        double highest = evidentSignal;
        for (int i = 0; i < terms.signalCount; i++) {
            if (terms.signal[i] > highest
                    && bins.wavenumbers[i] > finerFrom
                    && bins.squaredGains[i] * terms.signal[i] > SEEN_SHARE * bins.powers[i]) {
                highest = terms.signal[i];
            }
        }
        return Math.log(highest / evidentSignal);
    }
}
