package io.farside.solver.internal.sideways;

import io.farside.solver.internal.sideways.body.Slab;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
import io.farside.solver.internal.sideways.kalman.Prior;
import org.jspecify.annotations.Nullable;

/**
 * What one stretch hands to the next.
 *
 * @param start what is known before the next stretch; while it is null, the slab can still change
 * @param span the range of all readings so far
 * @param searchedSwing how far a sensor moved in the stretch on which the prior's form was chosen
 * @param searchedSteps that stretch's length
 */
public record CarryOver(
        Slab slab, Prior prior, @Nullable Checkpoint start, double span, double searchedSwing, int searchedSteps) {
    /** Makes the next stretch choose the prior's form again. */
    CarryOver unsearched() {
        return new CarryOver(slab, prior, start, span, 0, 0);
    }
}
