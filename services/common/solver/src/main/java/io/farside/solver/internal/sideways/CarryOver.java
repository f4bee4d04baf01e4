package io.farside.solver.internal.sideways;

import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
import io.farside.solver.internal.sideways.kalman.Prior;
import org.jspecify.annotations.Nullable;

/**
 * What one segment hands to the next.
 *
 * @param start what is known before the next segment; while it is null, the model can still change
 * @param span the range of all readings so far
 * @param searchedSwing how far a sensor moved in the segment on which the prior's form was chosen
 * @param searchedSteps that segment's length
 * @param echoes see {@link ErrorSources}; they go with {@code start}
 */
public record CarryOver(
        ReducedModel model,
        Prior prior,
        @Nullable Checkpoint start,
        double span,
        double searchedSwing,
        int searchedSteps,
        double[][] echoes) {
    /** Makes the next segment choose the prior's form again. */
    CarryOver unsearched() {
        return new CarryOver(model, prior, start, span, 0, 0, echoes);
    }

    CarryOver with(ReducedModel other) {
        return new CarryOver(other, prior, start, span, searchedSwing, searchedSteps, echoes);
    }
}
