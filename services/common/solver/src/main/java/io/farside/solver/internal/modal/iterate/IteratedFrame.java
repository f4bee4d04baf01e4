package io.farside.solver.internal.modal.iterate;

import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.modal.frame.ModalFrame;
import java.util.List;
import java.util.Optional;

/**
 * The snapshots: a frame's iterates and their limit.
 *
 * @param frames how many of a stream's the frame is the mean of
 * @param belief where the data has refined the constants; the frame's problem is near that of its mean
 */
public record IteratedFrame(
        ModalFrame frame, List<Iterate> iterates, double[] limit, int frames, Optional<Belief> belief) {
    public IteratedFrame under(Belief refined) {
        return new IteratedFrame(frame, iterates, limit, frames, Optional.of(refined));
    }
}
