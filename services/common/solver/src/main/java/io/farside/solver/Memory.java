package io.farside.solver;

import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.learn.ReusedFit;
import io.farside.solver.internal.modal.learn.RunningMean;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a stream has learned from its frames so far. Pass it on whole: its components are internal.
 *
 * @param limit the wavenumber up to which the means reach
 * @param means over ever longer spans
 * @param pooled each input's spectra for a single frame, averaged over earlier frames
 * @param pooledFrames how many those are, up to a limit
 * @param standing the fit of the mean that was last solved
 */
public record Memory(
        Scene scene,
        double limit,
        List<RunningMean> means,
        List<PowerSpectra> pooled,
        int pooledFrames,
        @Nullable ReusedFit standing) {
    public Memory(Scene scene, double limit, List<RunningMean> means, List<PowerSpectra> pooled, int pooledFrames) {
        this(scene, limit, means, pooled, pooledFrames, null);
    }
}
