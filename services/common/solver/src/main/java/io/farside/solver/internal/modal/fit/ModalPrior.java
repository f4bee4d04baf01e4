package io.farside.solver.internal.modal.fit;

import io.farside.solver.internal.modal.gaps.Coverage;
import io.farside.solver.internal.modal.gaps.Design;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.spectrum.Modes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fitted spectra as a regression's prior. Each input is white noise plus a smooth field, which takes in whatever
 * noise is not white. The two smooth fields are correlated mode by mode, and one unknown or two stand for each mode.
 */
final class ModalPrior {
    /** Weaker modes hardly feel the window's edges, and are left to the soft cut-off alone. */
    private static final double FAINTEST_SIGNAL_TO_NOISE = 0.1;

    /** A larger ratio would lose the noise in the rounding of the precision matrix. */
    private static final double STRONGEST_SIGNAL_TO_NOISE = 1e13;

    private final Problem problem;
    private final Modes all;
    private final PowerSpectra primary;
    private final @Nullable PowerSpectra auxiliary;
    private final Modes modes;
    private final double[] white;
    private final double[][] loadings;
    private final double[] sought;
    private final double[] unseen;
    private final boolean[] ofAuxiliary;
    private final int[] modeOf;

    /** The primary input comes first in {@code spectra}. */
    ModalPrior(Problem problem, Modes all, List<PowerSpectra> spectra) {
        this.problem = problem;
        this.all = all;
        primary = spectra.get(0);
        auxiliary = spectra.size() > 1 ? spectra.get(1) : null;
        double primaryWavenumber = maxWavenumber(true);
        double auxiliaryWavenumber = auxiliary == null ? -1 : maxWavenumber(false);
        modes = all.upTo(Math.max(primaryWavenumber, auxiliaryWavenumber));
        white = spectra.stream().mapToDouble(this::white).toArray();
        int primaryModes = all.upTo(primaryWavenumber).size();
        int auxiliaryModes =
                auxiliary == null ? 0 : all.upTo(auxiliaryWavenumber).size();
        modeOf = new int[primaryModes + auxiliaryModes];
        loadings = new double[spectra.size()][modeOf.length];
        sought = new double[modeOf.length];
        ofAuxiliary = new boolean[modeOf.length];
        unseen = new double[modes.size()];
        int unknown = 0;
        for (int mode = 0; mode < modes.size(); mode++) {
            unknown = load(unknown, mode, mode < primaryModes, mode < auxiliaryModes ? auxiliary : null);
        }
    }

    private double maxWavenumber(boolean ofPrimary) {
        double hopeless = FAINTEST_SIGNAL_TO_NOISE * primary.leastVisibleSquaredGain();
        for (int mode = all.size() - 1; mode > 0; mode--) {
            double k = all.wavenumber(mode);
            double ratio = 0;
            if (ofPrimary) {
                double squaredGain = Math.pow(problem.envelope(k), 2);
                ratio = squaredGain < hopeless ? 0 : squaredGain * primary.signal(k) / primary.isotropicNoise(k);
            } else if (auxiliary != null) {
                double inPrimary = Math.pow(problem.at(k).coupling(), 2) / primary.isotropicNoise(k);
                ratio = auxiliary.signal(k) * (1 / auxiliary.isotropicNoise(k) + inPrimary);
            }
            if (ratio >= FAINTEST_SIGNAL_TO_NOISE) {
                return k;
            }
        }
        return all.wavenumber(0);
    }

    /** Noise never rises with the wavenumber, so its level at the band's end is the part that is white within it. */
    private double white(PowerSpectra spectra) {
        return spectra.isotropicNoise(modes.maxWavenumber());
    }

    private double signal(PowerSpectra spectra, double k, double gain, double noise) {
        // The constant mode has no prior, for which a very wide one stands in.
        double signal =
                k == 0 ? 1e3 * Math.max(spectra.strongestSignal(), 1e3 * noise / (gain * gain)) : spectra.signal(k);
        return Math.min(signal, STRONGEST_SIGNAL_TO_NOISE * noise / (gain * gain));
    }

    /** Writes the Cholesky factor of one mode's covariance, auxiliary input first. */
    private int load(int first, int mode, boolean withPrimary, @Nullable PowerSpectra second) {
        double k = modes.wavenumber(mode);
        Response response = problem.at(k, modes.axial(mode));
        double gain = response.gain();
        double signal = signal(primary, k, gain, white[0]);
        double own = gain * gain * signal + Math.max(primary.noise(modes, mode) - white[0], 0);
        double withSought = response.output() * gain * signal;
        unseen[mode] = Math.pow(response.output(), 2) * signal;
        int unknown = first;
        if (second != null) {
            double field = signal(second, k, 1, white[1]);
            double shaped = Math.max(second.noise(modes, mode) - white[1], 0);
            double share = field / Math.sqrt(field + shaped);
            double left = field * shaped / (field + shaped);
            modeOf[unknown] = mode;
            ofAuxiliary[unknown] = true;
            loadings[1][unknown] = Math.sqrt((field + shaped) / white[1]);
            loadings[0][unknown] = response.coupling() * share / Math.sqrt(white[0]);
            sought[unknown++] = response.feedthrough() * share;
            own += Math.pow(response.coupling(), 2) * left;
            withSought += response.feedthrough() * response.coupling() * left;
            unseen[mode] += Math.pow(response.feedthrough(), 2) * left;
        }
        if (withPrimary) {
            double root = Math.sqrt(own + Double.MIN_NORMAL);
            modeOf[unknown] = mode;
            loadings[0][unknown] = root / Math.sqrt(white[0]);
            sought[unknown] = withSought / root;
            double rest = unseen[mode] - sought[unknown] * sought[unknown];
            unseen[mode] = rest > 1e-13 * unseen[mode] ? rest : 0;
            unknown++;
        }
        return unknown;
    }

    Design design(List<Coverage> coverages) {
        return new Design(modes, modeOf, loadings, coverages);
    }

    Modes modes() {
        return modes;
    }

    /** The standard deviation of an input's white noise. */
    double noise(int input) {
        return Math.sqrt(white[input]);
    }

    double[] loadings(int input) {
        return loadings[input];
    }

    /** What each unknown adds to the sought coefficient. */
    double[] sought() {
        return sought;
    }

    /** The variance of each sought coefficient that the unknowns do not account for. */
    double[] unseen() {
        return unseen;
    }

    /** The input whose own field an unknown describes. */
    int inputOf(int unknown) {
        return ofAuxiliary[unknown] ? 1 : 0;
    }

    int modeOf(int unknown) {
        return modeOf[unknown];
    }

    /** The share of an unknown that its input would determine, were the whole box sampled. */
    double share(int unknown) {
        double ratio = Math.pow(loadings[inputOf(unknown)][unknown], 2);
        return ratio / (1 + ratio);
    }

    /** The unknowns that the soft cut-off would find in these completed coefficients. */
    double[] unknownsIn(List<double[]> coefficients) {
        double[] unknowns = new double[modeOf.length];
        for (int i = 0; i < unknowns.length; i++) {
            int input = inputOf(i);
            double data = coefficients.get(input)[modeOf[i]] / noise(input);
            if (i > 0 && modeOf[i - 1] == modeOf[i]) {
                data -= loadings[0][i - 1] * unknowns[i - 1];
            }
            unknowns[i] = data * loadings[input][i] / (1 + loadings[input][i] * loadings[input][i]);
        }
        return unknowns;
    }
}
