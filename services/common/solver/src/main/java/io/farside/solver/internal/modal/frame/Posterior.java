package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Shells;
import org.jspecify.annotations.Nullable;

/**
 * What the data says of the sought field, mode by mode.
 *
 * @param tailVariance the summed variance of all the modes beyond these, which is what the cut-off loses
 * @param inflation the mean factor on all variances, where part of the box is unseen
 */
public record Posterior(
        Modes modes, double[] signalShares, double[] means, double[] variances, double tailVariance, double inflation) {
    public static Posterior of(FrameModes data, Modes modes, double[] limit) {
        ModalFrame frame = data.frame();
        Problem problem = frame.scene().problem();
        double[] shares = new double[modes.size()];
        double[] means = new double[modes.size()];
        double[] variances = new double[modes.size()];
        for (int mode = 0; mode < means.length; mode++) {
            ModePosterior posterior = data.posterior(mode);
            shares[mode] = posterior.signalShare();
            variances[mode] = posterior.variance();
            means[mode] = posterior.mean(data.response(mode), limit[mode], data.primary(mode), data.auxiliary(mode));
        }
        Inflation inflation = frame.inflation();
        double tail = tailVariance(problem, frame.primary().spectra(), frame.auxiliarySpectra(), modes);
        return new Posterior(modes, shares, means, variances, tail, inflation == null ? 1 : inflation.mean());
    }

    public static double tailVariance(
            Problem problem, PowerSpectra primary, @Nullable PowerSpectra auxiliary, Modes modes) {
        Shells shells = modes.spectrum().shells();
        double covered = modes.size() - (modes.wavenumber(0) == 0 ? 1 : 0);
        double sum = 0;
        for (int shell = 0; shell < shells.counts().length; shell++) {
            double beyond = Math.max(shells.counts()[shell] - covered, 0);
            covered -= shells.counts()[shell] - beyond;
            if (beyond == 0) {
                continue;
            }
            double k = shells.wavenumbers()[shell];
            Response response = problem.at(k);
            sum += beyond * Math.pow(response.output(), 2) * primary.possibleSignal(k);
            if (auxiliary != null) {
                sum += beyond * Math.pow(response.feedthrough(), 2) * auxiliary.possibleSignal(k);
            }
        }
        return modes.areProducts() ? sum + Aliasing.variance(problem, primary, modes.spectrum()) : sum;
    }

    /** The variance at a place, were the whole box sampled. */
    public double wholeVariance() {
        return (Dense.sum(variances) + tailVariance) / modes.spectrum().cells();
    }

    /** The summed squares of an estimate's distance from the mean. */
    double distance(double[] coefficients) {
        double sum = 0;
        for (int mode = 0; mode < Math.max(means.length, coefficients.length); mode++) {
            double difference =
                    (mode < means.length ? means[mode] : 0) - (mode < coefficients.length ? coefficients[mode] : 0);
            sum += difference * difference;
        }
        return sum;
    }

    /** The root mean square error to expect of an estimate. */
    public double expectedError(double[] coefficients) {
        double squares = distance(coefficients) + inflation * (Dense.sum(variances) + tailVariance);
        return Math.sqrt(squares / modes.spectrum().cells());
    }
}
