package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Layout;
import io.farside.solver.Warning;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModalFrame;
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
import java.util.stream.DoubleStream;

/** Decides which warnings a frame deserves. Clean, well-posed input must get none. */
final class Diagnosis {
    /** A mismatch below this share of the data's variation is the grid's own error, and harms nothing. */
    private static final double HARMLESS_MISMATCH = 1e-3;

    /** Nor does one within this many times the variance of rounding. */
    private static final double ROUNDING_MARGIN = 100;

    /** A noise level is known to some tens of percent, so only a clear excess contradicts the user. */
    private static final double UNDERSTATED_NOISE = 1.5;

    /** Where even the broadest structure keeps less of itself than this, its absence says nothing. */
    private static final double FADED_GAIN = 0.01;

    /** One mode's worth of signal can be chance, so structure takes more. */
    private static final double FEWEST_MODES_RECOVERED = 1.5;

    /** A mode with this share of signal is seen beyond doubt. */
    private static final double CLEAR_SHARE = 0.9;

    /** The χ² below which all that was recovered, 3.5 standard deviations, could be noise. */
    private static final double FAINTEST_SIGNAL = 12;

    /** Resonance is sought at least this many half waves up, just past 2.5, since it can hide the only clear modes. */
    private static final double LEAST_HALF_WAVES = 2.501;

    /** A mode is resonant if its gain is below this share of its neighbours'. */
    private static final double RESONANT_GAIN = 0.1;

    /** It counts as lost only if it would otherwise have had this signal-to-noise ratio. */
    private static final double WOULD_SHOW = 100;

    /** The loss matters from this share of the modes, or of the result's energy (a tenth of its size). */
    private static final double MOST_LOST_MODES = 0.1;

    private static final double MOST_LOST_ENERGY = 0.01;

    /** A shape's modes have run out if this share of them is in use. */
    private static final double NEARLY_ALL = 0.9;

    /**
     * How many times the noise between neighbours a sensor's noise can be. Neighbours share blurred noise, and so hide most
     * of it. The values are empirical: {@code make accuracy} judges a change.
     */
    private static final double MOST_BLURRED_NOISE = 30;

    private static final double MOST_STRIPED_NOISE = 3;
    private static final double MOST_PLAIN_NOISE = 8;

    private final ModalFrame frame;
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
        spectra = frame.primary().spectra();
    }

    static List<Warning> of(Setup setup, FrameModes data, Posterior posterior) {
        ModalFrame frame = data.frame();
        Diagnosis diagnosis = new Diagnosis(data, posterior);
        Scene scene = frame.scene();
        List<Warning> warnings = new ArrayList<>(frame.warnings());
        double scale = frame.scene().scale();
        if (diagnosis.isUninformative()) {
            warnings.add(Warnings.uninformative());
        } else if (diagnosis.losesResonantModes()) {
            warnings.add(Warnings.resonance());
        }
        if (diagnosis.isShortOfModes()) {
            warnings.add(Warnings.shortOfModes(scene.spectrum().modeCount()));
        } else if (diagnosis.isMismatched()) {
            warnings.add(Warnings.mismatch(
                    scale * Math.sqrt(diagnosis.mismatch() / scene.spectrum().cells()),
                    frame.scene().result() instanceof Layout.Points
                            && setup.geometry().outerRadius().isEmpty()
                            && !setup.geometry().edges().stream().allMatch(Edge::isOpen)));
        }
        for (FittedInput channel : frame.channels()) {
            double stated =
                    Math.max(setup.noise(channel.name()), channel.quality().stated() * scale);
            double found = channel.quality().noise() * scale;
            if (stated > 0
                    && found > UNDERSTATED_NOISE * stated
                    && !channel.quality().isNoiseless()) {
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
        if (problem.envelope(broadest) < FADED_GAIN * problem.envelope(0)) {
            return recovered * Math.pow(windowShare, scene.spectrum().dimensions()) < FEWEST_MODES_RECOVERED
                    && (modes.wavenumber(0) == 0 || recovered < CLEAR_SHARE);
        }
        FittedInput primary = frame.primary();
        double signal = 0;
        for (int mode = 0; mode < modes.size(); mode++) {
            double kept = posterior.signalShares()[mode] * data.data(mode);
            signal += kept * kept / primary.spectra().noise(modes, mode);
        }
        signal += (primary.plane().length > 0 ? Math.pow(primary.plane()[0], 2) : 0)
                * scene.samples().size()
                / spectra.isotropicNoise(0);
        return signal < FAINTEST_SIGNAL && !primary.quality().isNoiseless() && problem.seeksValue();
    }

    /** Modes are lost to resonance when even the field's strongest would not show in them, while its neighbours do. */
    private boolean losesResonantModes() {
        Modes modes = data.modes();
        double finest = modes.wavenumber(0);
        for (int mode = 0; mode < posterior.modes().size(); mode++) {
            finest = posterior.signalShares()[mode] >= CLEAR_SHARE ? modes.wavenumber(mode) : finest;
        }
        double strongest = spectra.strongestSignal();
        double lostVariance = 0;
        int lost = 0;
        int counted = 0;
        double last = Math.max(finest, LEAST_HALF_WAVES * scene.spectrum().fundamental());
        while (counted < modes.size() && modes.wavenumber(counted) <= last) {
            double k = modes.wavenumber(counted);
            Response response = data.response(counted);
            ModePosterior mode = data.posterior(counted++);
            double envelope = Math.pow(problem.envelope(k), 2) / mode.noise();
            if (Math.abs(response.gain()) < RESONANT_GAIN * problem.envelope(k)) {
                lost += Math.pow(response.gain(), 2) * strongest < mode.noise() && envelope * strongest > WOULD_SHOW
                        ? 1
                        : 0;
                lostVariance +=
                        mode.signalShare() < 0.5 && envelope * spectra.signal(k) > WOULD_SHOW ? mode.variance() : 0;
            }
        }
        return lost >= MOST_LOST_MODES * counted
                || lostVariance > MOST_LOST_ENERGY * Dense.dot(posterior.means(), posterior.means());
    }

    /** The last modes computed are still mostly signal, or what lies beyond them is well above the noise. */
    private boolean isShortOfModes() {
        int count = scene.spectrum().modeCount();
        if (scene.spectrum().isComplete() || posterior.modes().size() < NEARLY_ALL * count) {
            return false;
        }
        FittedInput primary = frame.primary();
        double[] shares = posterior.signalShares();
        DoubleStream last = Arrays.stream(shares, shares.length * 9 / 10, shares.length);
        double noise = Math.pow(primary.quality().noise(), 2) * scene.spectrum().cells();
        return last.average().orElse(0) > 0.5 || primary.restEnergy() > 2 * noise;
    }

    private boolean isMismatched() {
        FittedInput primary = frame.primary();
        double[] coefficients = primary.coefficients();
        int first = posterior.modes().wavenumber(0) == 0 ? 1 : 0;
        double variation = Dense.dot(coefficients, first, coefficients, first, coefficients.length - first);
        double mismatch = mismatch();
        double rounding = primary.quality().floor() * scene.spectrum().cells();
        return mismatch > Math.max(Math.pow(HARMLESS_MISMATCH, 2) * variation, ROUNDING_MARGIN * rounding);
    }

    /** Whatever the fit called it, noise that most neighbours do not show is no sensor's, unless a camera blurred it. */
    private double mismatch() {
        FittedInput.Quality quality = frame.primary().quality();
        double finest = Math.sqrt(spectra.isotropicNoise(scene.spectrum().highestWavenumber()));
        boolean blurred = spectra.correlated() && !spectra.striped() && finest < quality.roughness() / 3;
        double most = blurred ? MOST_BLURRED_NOISE : spectra.striped() ? MOST_STRIPED_NOISE : MOST_PLAIN_NOISE;
        boolean unseen = quality.roughness() > 0 && quality.noise() > most * quality.roughness();
        return Math.max(
                spectra.mismatch(),
                unseen ? quality.noise() * quality.noise() * scene.spectrum().cells() : 0);
    }
}
