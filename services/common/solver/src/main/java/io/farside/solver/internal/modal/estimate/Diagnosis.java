package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Layout;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Warning;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.Frames;
import io.farside.solver.internal.modal.frame.ModePosterior;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Decides which warnings a frame deserves. Clean, well-posed input must get none. */
final class Diagnosis {
    /** A mismatch below this share of the data's variation is the grid's own error, and harms nothing. */
    private static final double HARMLESS_MISMATCH = 1e-3;

    private final SmoothedFrame frame;
    private final FrameModes data;
    private final Scene scene;
    private final Problem problem;
    private final PowerSpectra spectra;
    private final Posterior posterior;

    private Diagnosis(FrameModes data, Posterior posterior) {
        this.data = data;
        frame = data.frame();
        this.posterior = posterior;
        scene = frame.scene();
        problem = scene.problem();
        spectra = Frames.primary(frame).spectra();
    }

    static List<Warning> of(Setup setup, FrameModes data, Posterior posterior) {
        SmoothedFrame frame = data.frame();
        Diagnosis diagnosis = new Diagnosis(data, posterior);
        List<Warning> warnings = new ArrayList<>(frame.warnings());
        double scale = frame.scene().scale();
        if (diagnosis.isUninformative()) {
            warnings.add(Warnings.uninformative());
        } else if (diagnosis.losesResonantModes()) {
            warnings.add(Warnings.resonance());
        }
        if (diagnosis.isShortOfModes()) {
            warnings.add(Warnings.shortOfModes(frame.scene().spectrum().modeCount()));
        } else if (diagnosis.isMismatched()) {
            warnings.add(Warnings.mismatch(
                    scale
                            * Math.sqrt(diagnosis.mismatch()
                                    / frame.scene().spectrum().cells()),
                    frame.scene().result() instanceof Layout.Points
                            && setup.geometry().outerRadius().isEmpty()
                            && !setup.geometry().edges().stream().allMatch(Edge::isOpen)));
        }
        for (FittedInput channel : frame.channels()) {
            double stated = setup.noise(channel.name());
            double found = channel.quality().noise() * scale;
            if (stated > 0 && found > 1.5 * stated && !channel.quality().isNoiseless()) {
                warnings.add(Warnings.noisierThanStated(channel.name(), found));
            }
        }
        return warnings;
    }

    /**
     * Either nothing stands above the noise, or no structure does and even the broadest would have faded. A uniform
     * field seen through a good gain is neither: there, the absence of structure is the answer.
     */
    private boolean isUninformative() {
        Modes modes = posterior.modes();
        double recovered = 0;
        for (int mode = 0; mode < modes.size(); mode++) {
            recovered += modes.wavenumber(mode) > 0 ? posterior.signalShares()[mode] : 0;
        }
        double broadest = Math.max(scene.windowFundamental(), scene.spectrum().lowestWavenumber());
        double windowShare = Math.min(1, scene.spectrum().fundamental() / scene.windowFundamental());
        if (problem.envelope(broadest) < 0.01 * problem.envelope(0)) {
            return recovered * Math.pow(windowShare, scene.spectrum().dimensions()) < 1.5
                    && (modes.wavenumber(0) == 0 || recovered < 0.9);
        }
        FittedInput primary = Frames.primary(frame);
        double signal = 0;
        for (int mode = 0; mode < modes.size(); mode++) {
            double kept = posterior.signalShares()[mode] * data.data(mode);
            signal += kept * kept / primary.spectra().noise(modes, mode);
        }
        signal += (primary.plane().length > 0 ? Math.pow(primary.plane()[0], 2) : 0)
                * scene.samples().size()
                / spectra.isotropicNoise(0);
        return signal < 12 && !primary.quality().isNoiseless() && problem.seeksValue();
    }

    /** Modes are lost to resonance when even the field's strongest would not show in them, while its neighbours do. */
    private boolean losesResonantModes() {
        Modes modes = data.modes();
        double finest = modes.wavenumber(0);
        for (int mode = 0; mode < posterior.modes().size(); mode++) {
            finest = posterior.signalShares()[mode] >= 0.9 ? modes.wavenumber(mode) : finest;
        }
        double strongest = spectra.strongestSignal();
        double lostVariance = 0;
        int lost = 0;
        int counted = 0;
        double last = Math.max(finest, 2.501 * scene.spectrum().fundamental());
        while (counted < modes.size() && modes.wavenumber(counted) <= last) {
            double k = modes.wavenumber(counted);
            Response response = data.response(counted);
            ModePosterior mode = data.posterior(counted++);
            double envelope = Math.pow(problem.envelope(k), 2) / mode.noise();
            if (Math.abs(response.gain()) < 0.1 * problem.envelope(k)) {
                lost += Math.pow(response.gain(), 2) * strongest < mode.noise() && envelope * strongest > 100 ? 1 : 0;
                lostVariance += mode.signalShare() < 0.5 && envelope * spectra.signal(k) > 100 ? mode.variance() : 0;
            }
        }
        return lost >= 0.1 * counted || lostVariance > 0.01 * Dense.dot(posterior.means(), posterior.means());
    }

    /** The last modes computed are still mostly signal, or what lies beyond them is well above the noise. */
    private boolean isShortOfModes() {
        int count = scene.spectrum().modeCount();
        if (!scene.lacksModes() || posterior.modes().size() < 0.9 * count) {
            return false;
        }
        FittedInput primary = Frames.primary(frame);
        double[] shares = posterior.signalShares();
        return Arrays.stream(shares, shares.length * 9 / 10, shares.length)
                                .average()
                                .orElse(0)
                        > 0.5
                || primary.restEnergy()
                        > 2
                                * Math.pow(primary.quality().noise(), 2)
                                * scene.spectrum().cells();
    }

    private boolean isMismatched() {
        FittedInput primary = Frames.primary(frame);
        double[] coefficients = primary.coefficients();
        int first = posterior.modes().wavenumber(0) == 0 ? 1 : 0;
        double variation = Dense.dot(coefficients, first, coefficients, first, coefficients.length - first);
        double mismatch = mismatch();
        return mismatch > Math.pow(HARMLESS_MISMATCH, 2) * variation
                && mismatch > 100 * primary.quality().floor() * scene.spectrum().cells();
    }

    /** Whatever the fit called it, noise that most neighbours do not show is no sensor's, unless a camera blurred it. */
    private double mismatch() {
        FittedInput.Quality quality = Frames.primary(frame).quality();
        double finest = Math.sqrt(spectra.isotropicNoise(scene.spectrum().highestWavenumber()));
        boolean blurred = spectra.correlated() && !spectra.striped() && finest < quality.roughness() / 3;
        boolean unseen = quality.roughness() > 0
                && quality.noise() > (blurred ? 30 : spectra.striped() ? 3 : 8) * quality.roughness();
        return Math.max(
                spectra.mismatch(),
                unseen ? quality.noise() * quality.noise() * scene.spectrum().cells() : 0);
    }
}
