package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.modal.prior.Candidate.Fitted;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.modal.prior.Periodogram.Bin;
import io.farside.solver.internal.numeric.Dense;
import java.util.List;

/**
 * What a fitted model costs beyond its priors, in nats. Flexible models can pass noise off as signal, which blows the
 * result up, and signal off as noise, which flattens it. These costs are what keeps them from either.
 */
final class Plausibility {
    private static final double EXCLUDED = 1e5;

    /** Users place sensors where there is a signal, so smooth structure that makes up most of the data is likely it. */
    private static final double COST_OF_ALL_SHAPED_NOISE = 60;

    /** No camera blurs its noise over more samples than this. */
    private static final double WIDEST_NOISE_BLUR = 3.6;

    private final PeriodogramBins bins;
    private final double spacing;
    private final boolean amplifies;
    private final double finerFrom;
    private final double evidentSignal;

    /** @param amplifies whether the gain falls anywhere, so that noise taken for signal would do harm */
    Plausibility(PeriodogramBins bins, double spacing, boolean amplifies) {
        this.bins = bins;
        this.spacing = spacing;
        this.amplifies = amplifies;
        Bin peak = bins.strongest();
        finerFrom = 1.501 * peak.wavenumber();
        double evident = 0;
        for (Bin bin : bins.list) {
            if (bin.wavenumber() <= peak.wavenumber() && bin.squaredGain() >= peak.squaredGain()) {
                evident = Math.max(evident, bin.signalIfNoiseless());
            }
        }
        evidentSignal = evident;
    }

    /** At least 1. A model that fits leaves about half a nat in each bin. */
    double misfit(Fitted model) {
        return Math.max(1, model.cost() / (0.75 * bins.size() + 20));
    }

    double cost(Fitted model) {
        List<Part> parts = model.parts();
        double misfit = misfit(model);
        Terms terms = model.terms();
        double share = shareOfShapedNoise(terms);
        boolean excluded = parts.stream().anyMatch(this::isAbsurd) || (!amplifies && share > 0.2);
        double rise = rise(terms);
        return (excluded ? EXCLUDED : 0)
                + COST_OF_ALL_SHAPED_NOISE * misfit * misfit * share
                + 3 * Math.max(rise - 1, 0)
                + Math.pow(Math.max(rise - (misfit > 1 ? 1 : 7), 0), 4) / 4;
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
                    && bins.squaredGains[i] * terms.signal[i] > 0.01 * bins.powers[i]) {
                highest = terms.signal[i];
            }
        }
        return Math.log(highest / evidentSignal);
    }
}
