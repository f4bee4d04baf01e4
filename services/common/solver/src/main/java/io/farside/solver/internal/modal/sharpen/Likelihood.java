package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModePosterior;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Coverage;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * What the data alone says of a correction δ to the uniform estimate m: log L = δ·Qm − δ·Aδ/2. Q is the uniform prior's
 * precision, whose pull the data balances at m. A is the data's, and is diagonal where the samples cover the body. So
 * the samples themselves are not needed, only where they were.
 */
final class Likelihood {
    /** A firmer hold than this many times the prior's would only bring rounding into the sums. */
    private static final double STRONGEST_SIGNAL_TO_NOISE = 1e10;

    /** Of the strongest mode's variance. It keeps a spectrum that falls like a Gaussian from dividing by zero. */
    private static final double FAINTEST_SIGNAL = 1e-14;

    private final Scene scene;
    private final PowerSpectra spectra;
    private final Coverage coverage;
    private final Modes modes;
    private final double[] means;
    private final double[] roots;
    private final double[] precisions;
    private final double[] prior;
    private final double[] shares;
    private final double faintest;
    private final double density;
    private final double freedom;

    Likelihood(FrameModes data, Posterior posterior) {
        scene = data.scene();
        spectra = data.frame().primary().spectra();
        coverage = data.frame().primary().coverage(scene);
        modes = posterior.modes();
        means = posterior.means();
        roots = new double[means.length];
        precisions = new double[means.length];
        prior = new double[means.length];
        shares = new double[means.length];
        double strongest = spectra.strongestSignal();
        faintest = FAINTEST_SIGNAL * strongest;
        density = coverage.count()
                / (scene.samples() instanceof Layout.Grid
                        ? scene.samples().size()
                        : scene.spectrum().cells());
        for (int mode = 0; mode < means.length; mode++) {
            double k = modes.wavenumber(mode);
            Response response = data.response(mode);
            ModePosterior own = data.posterior(mode);
            double signal = k == 0 ? strongest : Math.max(spectra.signal(k), faintest);
            double ratio =
                    Math.min(response.gain() * response.gain() * signal / own.noise(), STRONGEST_SIGNAL_TO_NOISE);
            double variance = response.output() * response.output() * signal / (1 + ratio)
                    + response.feedthrough() * response.feedthrough() * own.auxiliaryVariance();
            // A flux's mean is the measured one, whatever the hidden field is.
            double precision = 1 / ((1 + ratio) * (variance > 0 ? variance : faintest));
            roots[mode] = Math.copySign(Math.sqrt(ratio * precision), response.gain() * response.output());
            precisions[mode] = density * ratio * precision;
            prior[mode] = k == 0 ? 0 : precision;
            shares[mode] = k == 0 ? 1 : density * ratio / (1 + density * ratio);
        }
        freedom = Dense.sum(shares);
    }

    Scene scene() {
        return scene;
    }

    /** Those that the data says anything of. */
    Modes modes() {
        return modes;
    }

    double[] means() {
        return means;
    }

    /** The diagonal of A among the samples. */
    double[] precisions() {
        return precisions;
    }

    /** The diagonal of Q. The constant mode has no prior, and so 0. */
    double[] prior() {
        return prior;
    }

    /** The same for a wider band. */
    double[] prior(Modes wider) {
        double[] all = Arrays.copyOf(prior, wider.size());
        for (int mode = prior.length; mode < all.length; mode++) {
            double k = wider.wavenumber(mode);
            all[mode] = 1 / (Math.pow(scene.problem().at(k).output(), 2) * Math.max(spectra.signal(k), faintest));
        }
        return all;
    }

    /** How many modes the data determines. */
    double freedom() {
        return freedom;
    }

    /** The same under another prior, whose precision for each mode is {@code weight} times its {@code penalty}. */
    double freedom(double[] penalty, double weight) {
        double sum = 0;
        for (int mode = 0; mode < precisions.length; mode++) {
            sum += penalty[mode] == 0 ? 1 : precisions[mode] / (precisions[mode] + weight * penalty[mode]);
        }
        return sum;
    }

    /** The weight at which a penalty leaves the data as much freedom as the uniform prior does. */
    double matchingWeight(double[] penalty) {
        int last = lastDetermined();
        double weight = prior[last] / penalty[last];
        // The last determined mode gives it within some decades, and each step halves their number.
        for (double factor = 1e4; factor > 1.02; factor = Math.sqrt(factor)) {
            weight = freedom(penalty, weight) > freedom ? weight * factor : weight / factor;
        }
        return weight;
    }

    /** The wavenumber up to which the data determines the field. Half its wavelength is the resolution. */
    double limit() {
        return modes.wavenumber(lastDetermined());
    }

    private int lastDetermined() {
        return Math.min((int) freedom(), means.length - 1);
    }

    /** The variance at a place that noise causes in the uniform estimate. */
    double noiseVariance() {
        double sum = 0;
        for (int mode = 0; mode < means.length; mode++) {
            sum += precisions[mode] > 0 ? shares[mode] * shares[mode] / precisions[mode] : 0;
        }
        return sum / scene.spectrum().cells();
    }

    /** Multiplies by A. Coefficients beyond the data's modes are ignored. */
    UnaryOperator<double[]> operator() {
        UnaryOperator<double[]> overlaps = isWhole() ? UnaryOperator.identity() : coverage.projector(modes, modes);
        return correction -> Dense.product(roots, overlaps.apply(Dense.product(roots, correction)));
    }

    /** The χ² that a correction adds, over what the truth itself would add on average. */
    double strain(double[] correction) {
        double[] seen = Arrays.copyOf(correction, means.length);
        return (Dense.dot(seen, operator().apply(seen)) - 2 * Dense.dot(seen, Dense.product(prior, means))) / freedom;
    }

    /** How well the samples cover each place, from 0 in a hole or beyond an open edge to 1. */
    double[] presence(Lattice lattice) {
        double[] presence = new double[lattice.size()];
        Arrays.fill(presence, 1);
        if (!isWhole()) {
            double[] all = Arrays.copyOf(lattice.project(presence), modes.size());
            double[] blur = new double[all.length];
            Arrays.setAll(blur, mode -> Math.exp(-2 * Math.pow(modes.wavenumber(mode) / limit(), 2)));
            double[] sampled = lattice.evaluate(Dense.product(blur, coverage.project(modes, all, modes)));
            double[] whole = lattice.evaluate(Dense.product(blur, all));
            Arrays.setAll(presence, i -> whole[i] > 0 ? Math.max(0, Math.min(1, sampled[i] / whole[i] / density)) : 0);
        }
        return presence;
    }

    private boolean isWhole() {
        return coverage.absent().isEmpty()
                && coverage.own().isEven()
                && scene.samples().equals(scene.spectrum().samples());
    }
}
