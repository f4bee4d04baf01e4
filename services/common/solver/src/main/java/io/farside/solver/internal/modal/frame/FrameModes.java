package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.spectrum.Modes;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A frame, mode by mode: what the problem does to each, and what the data says of it. Not thread-safe. */
public final class FrameModes {
    private static final int MOST_REMEMBERED = 1 << 16;

    private final ModalFrame frame;
    private final Modes modes;
    private final Responses responses;
    /** With less, no signal is a millionth of the noise. */
    private final double deadSquaredGain;

    private final double[] primary;
    private final double[] auxiliary;
    private final @Nullable ModePosterior[] posteriors;

    public FrameModes(ModalFrame frame) {
        this.frame = frame;
        modes = frame.scene().spectrum().modes(frame.maxWavenumber());
        responses = new Responses(frame.scene().problem(), modes);
        deadSquaredGain = 1e-6 * frame.primary().spectra().leastVisibleSquaredGain();
        primary = frame.primary().coefficients();
        auxiliary = frame.channels().size() > 1 ? frame.channels().get(1).coefficients() : new double[0];
        posteriors = new ModePosterior[Math.min(modes.size(), MOST_REMEMBERED)];
    }

    public ModalFrame frame() {
        return frame;
    }

    public Scene scene() {
        return frame.scene();
    }

    /** All those that the frame has coefficients for. */
    public Modes modes() {
        return modes;
    }

    public Response response(int mode) {
        return responses.at(mode);
    }

    public double primary(int mode) {
        return primary[mode];
    }

    /** Zero if there is no such input. */
    public double auxiliary(int mode) {
        return auxiliary.length == 0 ? 0 : auxiliary[mode];
    }

    /** The part of the primary input that the hidden field has to explain. */
    public double data(int mode) {
        return auxiliary.length == 0
                ? primary[mode]
                : primary[mode] - response(mode).coupling() * auxiliary[mode];
    }

    /** The part of an input that the auxiliary one does not predict. That is all of it, unless it is the primary of two. */
    public double innovation(int input, int mode) {
        if (auxiliary.length == 0 || input > 0) {
            return input > 0 ? auxiliary[mode] : primary[mode];
        }
        return primary[mode] - response(mode).coupling() * posterior(mode).auxiliaryShare() * auxiliary[mode];
    }

    /** That of the innovation, under the frame's spectra. */
    public double expectedVariance(int input, int mode) {
        PowerSpectra spectra = frame.channels().get(input).spectra();
        double squaredGain = input == 0 ? Math.pow(response(mode).gain(), 2) : 1;
        double signal = input == 0 && squaredGain < deadSquaredGain ? 0 : spectra.signal(modes.wavenumber(mode));
        double noise = input == 0 && auxiliary.length > 0 ? posterior(mode).noise() : spectra.noise(modes, mode);
        return squaredGain * signal + noise;
    }

    public ModePosterior posterior(int mode) {
        ModePosterior posterior = mode < posteriors.length ? posteriors[mode] : null;
        if (posterior == null) {
            posterior =
                    ModePosterior.of(response(mode), frame.primary().spectra(), frame.auxiliarySpectra(), modes, mode);
            if (mode < posteriors.length) {
                posteriors[mode] = posterior;
            }
        }
        return posterior;
    }

    /** The root mean square of the data that a rule leaves unexplained, when it is applied to the first modes. */
    public double residual(Rule rule, int used, IntToDoubleFunction signalShare) {

        double sum = frame.primary().restEnergy();
        for (int mode = 0; mode < modes.size(); mode++) {
            double k = modes.wavenumber(mode);
            Response response = response(mode);
            double left = data(mode);
            if (mode < used) {
                left *= 1 - rule.kept(k, response.gap(), signalShare.applyAsDouble(mode));
            }
            if (mode < frame.guess().length && response.output() != 0) {
                left -= rule.fromGuess(k, response.gap()) * frame.guess()[mode] * response.gain() / response.output();
            }
            sum += left * left;
        }
        FittedInput.Quality quality = frame.primary().quality();
        return Math.sqrt(Math.max(sum, 0) / (frame.scene().samples().size() - quality.absent()));
    }
}
