package io.farside.solver.internal.modal.learn;

import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a stream has learned from its frames so far.
 *
 * @param maxWavenumber up to which the means reach
 * @param means over ever longer spans
 * @param pooled each input's spectra for a single frame, averaged over earlier frames
 * @param pooledFrames how many those are, up to a limit
 * @param standing the fit of the mean that was last solved
 */
public record StreamMemory(
        Scene scene,
        double maxWavenumber,
        List<RunningMean> means,
        List<PowerSpectra> pooled,
        int pooledFrames,
        @Nullable ReusedFit standing) {}
