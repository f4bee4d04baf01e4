package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Optional;

/**
 * The wavenumbers up to which a frame's data is used.
 *
 * @param smoothing the 1/h of S_h, which the paper's iterates and cut-off start from
 * @param signal where the soft cut-off's weights stop mattering; never below {@code smoothing}
 */
public record WavenumberLimits(double smoothing, double signal) {
    /** A mode whose wavenumber is a cut-off belongs below it, whatever the rounding. */
    public static final double ROUNDING = 1 + 1e-7;

    /** A mode that is fainter adds less than a hundredth of itself to the soft cut-off. */
    private static final double FAINTEST_SIGNAL_TO_NOISE = 0.01;

    /** The same for the share of the auxiliary input that passes straight into the result. */
    private static final double FAINTEST_FEEDTHROUGH = 0.01;

    /** The limit that the user has set or implied, if any. */
    public static Optional<Double> stated(Setup setup, Scene scene) {
        return setup.tuning()
                .smoothingWavenumber()
                .or(() -> setup.aPriori()
                        .map(known -> known.smoothingWavenumber(
                                scene.problem(), scene.spectrum().fundamental())));
    }

    /** One sweep adds gap·limit, which does more good than harm where the signal-to-noise ratio exceeds the gap. */
    public static WavenumberLimits of(Setup setup, FrameModes data) {
        ModalFrame frame = data.frame();
        Optional<Double> stated = stated(setup, frame.scene());
        if (stated.isPresent()) {
            return new WavenumberLimits(stated.get(), stated.get());
        }
        Modes modes = data.modes();

        double smoothing = setup.tuning().cutoff().orElse(0.0);
        double signal = smoothing;
        double hopeless = frame.channels().size() > 1
                ? 0
                : FAINTEST_SIGNAL_TO_NOISE * frame.primary().spectra().leastVisibleSquaredGain();
        for (int mode = modes.size() - 1; mode >= 0 && modes.wavenumber(mode) > smoothing; mode--) {
            double k = modes.wavenumber(mode);
            Response response = data.response(mode);
            if (response.gain() * response.gain() < hopeless) {
                continue;
            }
            ModePosterior posterior = data.posterior(mode);
            double ratio = posterior.signalToNoise();
            boolean auxiliaryShows = frame.channels().size() > 1
                    && posterior.auxiliaryShare() * response.feedthrough() > FAINTEST_FEEDTHROUGH;
            if (ratio >= FAINTEST_SIGNAL_TO_NOISE || auxiliaryShows) {
                signal = Math.max(signal, k);
                smoothing = ratio >= Math.min(response.gap(), 1) ? k : smoothing;
            }
        }
        return new WavenumberLimits(smoothing, signal);
    }
}
