package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.spectrum.Modes;
import org.jspecify.annotations.Nullable;

/**
 * What the data says of one mode, if the hidden field, the auxiliary input and both noises are independent and normal.
 * The constant mode has no prior, and is never shrunk.
 *
 * @param signalShare the soft cut-off's weight, gain²·S/(gain²·S + noise)
 * @param noise the variance of the noise in primary − coupling·auxiliary, once the auxiliary input is filtered
 * @param auxiliaryShare the weight of that filter
 * @param auxiliaryVariance what the filter leaves uncertain
 * @param variance that of the sought coefficient
 */
public record ModePosterior(
        double signalShare, double noise, double auxiliaryShare, double auxiliaryVariance, double variance) {

    public static double share(PowerSpectra spectra, Modes modes, int mode) {
        double k = modes.wavenumber(mode);
        return k == 0 ? 1 : 1 / (1 + spectra.noise(modes, mode) / spectra.signal(k));
    }

    public static ModePosterior of(
            Response response, PowerSpectra primary, @Nullable PowerSpectra auxiliary, Modes modes, int mode) {
        double k = modes.wavenumber(mode);
        double signal = primary.signal(k);
        double gain = response.gain();
        double coupling = response.coupling();
        double auxiliaryShare = auxiliary == null ? 1 : share(auxiliary, modes, mode);
        double auxiliaryVariance = auxiliary == null ? 0 : auxiliaryShare * auxiliary.noise(modes, mode);
        double ownNoise = primary.noise(modes, mode);
        double noise = ownNoise + coupling * coupling * auxiliaryVariance;
        double hiddenVariance = 1 / ((k == 0 ? 0 : 1 / signal) + gain * gain / noise);
        // Given the hidden field, the auxiliary input is known better still, and its error moves with the field's.
        double slope = response.output() - response.feedthrough() * gain * coupling * auxiliaryVariance / noise;
        double share = k == 0 ? 1 : hiddenVariance * gain * gain / noise;
        double doubt = k == 0 ? 0 : Math.pow(hiddenVariance / signal, 2) * (primary.possibleSignal(k) - signal);
        double variance = slope * slope * (hiddenVariance + Math.max(doubt, 0))
                + Math.pow(response.feedthrough(), 2) * auxiliaryVariance * ownNoise / noise;
        return new ModePosterior(share, noise, auxiliaryShare, auxiliaryVariance, variance);
    }

    double signalToNoise() {
        return signalShare / (1 - signalShare);
    }

    /** The sought coefficient's mean, from the iteration's limit on the unfiltered data. */
    double mean(Response response, double limit, double primary, double auxiliary) {
        double filtered = auxiliaryShare * auxiliary;
        double filteredLimit = limit + response.limit(0, filtered - auxiliary);
        double unexplained = (1 - signalShare) * (primary - response.coupling() * filtered);
        double revision = response.coupling() * auxiliaryVariance / noise * unexplained;
        return signalShare * filteredLimit + response.feedthrough() * ((1 - signalShare) * filtered + revision);
    }
}
