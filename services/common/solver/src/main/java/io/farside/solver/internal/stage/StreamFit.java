package io.farside.solver.internal.stage;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.settings.Setup;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The second half of {@link Smoothing} for a stream that learns. A frame's own fit costs many times what the rest of its
 * solving does, so a {@link Standing} one serves while it can. It is renewed at growing intervals, and each time averaged
 * with the last, which also steadies the noise of a small frame.
 *
 * @param age how many frames it has served
 */
public record StreamFit(SmoothedFrame frame, Standing standing, int age) {
    private static final int MOST_AVERAGED = 32;

    /** Takes the last frame's standing fit and its age. */
    public static StreamFit of(Setup setup, Observation observation, @Nullable Standing standing, int age) {
        Optional<SmoothedFrame> served = standing == null ? Optional.empty() : standing.serve(observation);
        if (standing == null || served.isEmpty()) {
            return renewed(setup, observation, Fitting.afresh(observation), 1);
        }
        if (4 * age < standing.fits() * standing.fits()) {
            return new StreamFit(Smoothing.narrowed(setup, served.get()), standing, age + 1);
        }
        SmoothedFrame own = Fitting.afresh(observation);
        List<Spectra> averaged = IntStream.range(0, own.channels().size())
                .mapToObj(input -> served.get()
                        .channels()
                        .get(input)
                        .spectra()
                        .blend(own.channels().get(input).spectra(), 1.0 / (standing.fits() + 1)))
                .toList();
        return renewed(
                setup,
                observation,
                Fitting.under(observation, averaged, own.inflation()),
                Math.min(standing.fits() + 1, MOST_AVERAGED));
    }

    public boolean isRenewed() {
        return age == 1;
    }

    private static StreamFit renewed(Setup setup, Observation observation, SmoothedFrame frame, int fits) {
        return new StreamFit(Smoothing.narrowed(setup, frame), Standing.of(observation, frame, fits), 1);
    }
}
