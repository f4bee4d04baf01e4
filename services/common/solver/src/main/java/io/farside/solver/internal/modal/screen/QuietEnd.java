package io.farside.solver.internal.modal.screen;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * An area around a frame's highest or lowest sample that scatters clearly less than the frame's noise, as clipped
 * samples do after each pixel's own calibration.
 */
record QuietEnd(double level, double scatter) {
    private static final double QUIET = 0.5; // Of the noise; a true plateau's scatter is the whole of it
    private static final double WINDOW = 4; // Times the noise: four quiet scatters on each side of the level
    private static final int MOST_VISITED = 256; // Their scatter is good to 6 %, and a large frame stays cheap
    private static final int FEWEST = 6; // Fewer can be alike by symmetry
    private static final double TAME_SHARE = 0.8; // The rest may belong to the flanks
    private static final double TAME_OF_NORMAL = 1.28; // Standard deviations that hold that share
    private static final double EFFICIENCY = 0.5; // Of that quantile, against a sum of squares

    static Optional<QuietEnd> around(double extreme, double[] values, int[] shape, Roughness frame) {
        double[] inner = enclosed(extreme, WINDOW * frame.noise(), values, shape);
        if (inner.length < FEWEST) {
            return Optional.empty();
        }
        double level = Ranks.median(inner, inner.length);
        Arrays.setAll(inner, i -> Math.abs(inner[i] - level));
        double scatter = Math.max(Dense.quantile(inner, TAME_SHARE) / TAME_OF_NORMAL, frame.quantum() / 2);
        double ratio = scatter / frame.noise();
        double nats = EFFICIENCY * (inner.length - 1) * ((ratio * ratio - 1) / 2 - Math.log(ratio));
        return ratio < QUIET && nats > Clipping.UNLIKELY ? Optional.of(new QuietEnd(level, scatter)) : Optional.empty();
    }

    /** The values between two samples of the area. To choose them by their own value would understate their scatter. */
    private static double[] enclosed(double extreme, double window, double[] values, int[] shape) {
        int first = 0;
        while (first < values.length && values[first] != extreme) {
            first++;
        }
        List<Integer> area = new ArrayList<>(first < values.length ? List.of(first) : List.of());
        BitSet seen = new BitSet();
        seen.set(first);
        BitSet between = new BitSet();
        for (int done = 0; done < Math.min(area.size(), MOST_VISITED); done++) {
            int sample = area.get(done);
            for (int axis = 0; axis < shape.length; axis++) {
                int stride = Positions.stride(shape, axis);
                int along = sample / stride % shape[axis];
                for (int sign = -1; sign <= 1; sign += 2) {
                    int room = sign < 0 ? along : shape[axis] - 1 - along;
                    int next = sample + sign * stride;
                    if (room > 0 && !seen.get(next) && Math.abs(values[next] - extreme) < window) {
                        seen.set(next);
                        area.add(next);
                    }
                    if (room > 1 && Math.abs(values[next + sign * stride] - extreme) < window) {
                        between.set(next);
                    }
                }
            }
        }
        return between.stream()
                .mapToDouble(i -> values[i])
                .filter(Double::isFinite)
                .toArray();
    }
}
