package io.farside.solver.internal.modal.learn;

import io.farside.solver.internal.modal.fit.Fitting;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.smooth.Smoothing;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The second half of {@link Smoothing} for a stream that learns. A frame's own fit costs many times what the rest of its
 * solving does, so a {@link ReusedFit} one serves while it can. It is renewed at growing intervals, and each time averaged
 * with the last, which also steadies the noise of a small frame.
 *
 * <p>One frame in a hundred is unlike it by chance. So such a frame gets a fit of its own, and only a second in a row
 * replaces the standing one.
 */
public record StreamFit(ModalFrame frame, ReusedFit standing, Age age) {
    /**
     * What a standing fit has met since it was made.
     *
     * @param frames how many frames
     * @param missed whether it did not serve the last
     */
    public record Age(int frames, boolean missed) {
        public static final Age NEW = new Age(1, false);
    }

    private static final int MOST_AVERAGED = 32;

    /** Takes the last frame's standing fit and its age. */
    public static StreamFit of(Setup setup, ProjectedFrame observation, @Nullable ReusedFit standing, Age age) {
        Optional<ModalFrame> served = standing == null ? Optional.empty() : standing.serve(observation);
        if (standing == null || served.isEmpty()) {
            ModalFrame own = Fitting.afresh(observation);
            return standing == null || standing.fits() == 1 || age.missed()
                    ? renewed(setup, observation, own, 1)
                    : new StreamFit(Smoothing.narrowed(setup, own), standing, new Age(age.frames() + 1, true));
        }
        if (4 * age.frames() < standing.fits() * standing.fits()) {
            return new StreamFit(Smoothing.narrowed(setup, served.get()), standing, new Age(age.frames() + 1, false));
        }
        ModalFrame own = Fitting.afresh(observation);
        List<PowerSpectra> earlier = served.get().spectra();
        List<PowerSpectra> averaged = IntStream.range(0, earlier.size())
                .mapToObj(input -> earlier.get(input).blend(own.spectra().get(input), 1.0 / (standing.fits() + 1)))
                .toList();
        ModalFrame frame = Fitting.under(observation, averaged, own.inflation());
        return renewed(setup, observation, frame, Math.min(standing.fits() + 1, MOST_AVERAGED));
    }

    public boolean isRenewed() {
        return age.equals(Age.NEW);
    }

    private static StreamFit renewed(Setup setup, ProjectedFrame observation, ModalFrame frame, int fits) {
        return new StreamFit(Smoothing.narrowed(setup, frame), ReusedFit.of(observation, frame, fits), Age.NEW);
    }
}
