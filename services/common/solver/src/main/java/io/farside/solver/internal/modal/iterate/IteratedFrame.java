package io.farside.solver.internal.modal.iterate;

import io.farside.solver.internal.modal.frame.ModalFrame;
import java.util.List;

/**
 * The snapshots: a frame's iterates and their limit.
 *
 * @param frames how many of a stream's the frame is the mean of
 */
public record IteratedFrame(ModalFrame frame, List<Iterate> iterates, double[] limit, int frames) {}
