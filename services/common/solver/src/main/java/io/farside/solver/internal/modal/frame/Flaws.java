package io.farside.solver.internal.modal.frame;

import java.util.BitSet;

/**
 * What a camera did to an input that the fit cannot see, and that the band must cover.
 *
 * @param clipped the samples at an end of its range; never changed
 * @param split how far the samples may be from the scene, where either of two passes may be the true one; in the scene's scale
 */
public record Flaws(BitSet clipped, double split) {
    public static final Flaws NONE = new Flaws(new BitSet(), 0);
}
