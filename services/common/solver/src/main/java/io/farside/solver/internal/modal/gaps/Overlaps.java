package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import io.farside.solver.internal.spectrum.Modes;
import java.util.function.DoubleUnaryOperator;

/** The sums over an input's samples of products of two modes. Thread-safe. */
sealed interface Overlaps permits MomentOverlaps, SampleOverlaps {
    /** The overlap of each of the chosen modes with each, at least in the upper triangle. */
    double[][] among(Modes modes, int[] chosen);

    /** Whether the samples are so nearly symmetric along an axis that its even and odd modes hardly overlap. */
    boolean isSymmetric(int axis);

    /** The samples' density at other places, through a filter on the wavenumber. */
    double[] density(Layout where, DoubleUnaryOperator filter);

    /** About how many it holds, for a cache to go by. */
    long numbers();
}
