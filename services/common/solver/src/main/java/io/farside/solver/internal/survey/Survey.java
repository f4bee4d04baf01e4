package io.farside.solver.internal.survey;

import io.farside.solver.Layout;
import io.farside.solver.Warning;
import java.util.List;

/**
 * A frame's usable readings, and what is asked of them.
 *
 * @param stations whose values are (reading − base) / scale
 * @param statedNoise the usual reading's deviation in those units, or 0 if it was not stated
 * @param target where the result is wanted
 * @param level its height, as the stations count theirs
 * @param gradient whether the derivative by depth is wanted
 * @param missing how many samples had no value
 */
public record Survey(
        Stations stations,
        double base,
        double scale,
        double statedNoise,
        Layout target,
        double level,
        boolean gradient,
        int missing,
        List<Warning> warnings) {
    Survey with(Stations others) {
        return new Survey(others, base, scale, statedNoise, target, level, gradient, missing, warnings);
    }
}
