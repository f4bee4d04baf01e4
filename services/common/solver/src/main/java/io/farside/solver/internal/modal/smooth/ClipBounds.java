package io.farside.solver.internal.modal.smooth;

import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.Plane;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.screen.Samples;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What clipped samples say: that the field is at least as far out as they are. They are left out of a fit, and where the
 * filling falls short of them, the worst are put back as readings.
 *
 * @param readings the input, with the clipped samples still in it
 * @param sides 1 for a sample at the top of the range, −1 at the bottom, and otherwise 0
 */
record ClipBounds(double[] readings, double[] sides) {
    /** Each takes a fit. */
    static final int MOST_ROUNDS = 5;

    private static final double SHORT = 3; // Times the noise
    private static final int MOST_PINS = 200; // In a round

    /** The input with more of the clipped samples in it, unless the frame that was fitted to it respects them. */
    Optional<ScreenedInput> pinned(ScreenedInput input, ModalFrame frame) {
        Scene scene = frame.scene();
        FittedInput fitted = frame.primary();
        double[] filled = Basis.of(scene.spectrum().modes(frame.maxWavenumber()), scene.samples())
                .evaluate(fitted.coefficients());
        Plane.add(filled, 1, fitted.plane(), scene.box(), scene.samples());
        double[] weights = fitted.quality().weights().values();
        double[] shortfalls = new double[filled.length];
        Arrays.setAll(
                shortfalls,
                i -> sides[i] * (readings[i] - filled[i]) * (weights.length == 0 ? 1 : Math.sqrt(weights[i])));
        List<Integer> worstFirst = fitted.absent().stream()
                .filter(i -> shortfalls[i] > SHORT * fitted.quality().noise())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -shortfalls[i]))
                .toList();
        // One reading lifts the field over half a wave of what survives, and more would force it flat.
        double apart = Math.PI
                / scene.problem().wavenumberAt(Math.exp(-2), scene.spectrum().highestWavenumber());
        double[][] places = new double[scene.samples().dimensions()][];
        Arrays.setAll(places, axis -> Positions.along(scene.samples(), axis));
        List<Integer> pins = new ArrayList<>();
        for (int sample : worstFirst) {
            if (pins.size() < MOST_PINS && pins.stream().allMatch(pin -> distance(places, pin, sample) > apart)) {
                pins.add(sample);
            }
        }
        double[] values = input.samples().scaled();
        pins.forEach(pin -> values[pin] = readings[pin]);
        return pins.isEmpty()
                ? Optional.empty()
                : Optional.of(new ScreenedInput(
                        input.name(), Samples.of(values), input.quality(), input.stated(), input.pointLike()));
    }

    private static double distance(double[][] places, int from, int to) {
        return Math.sqrt(IntStream.range(0, places.length)
                .mapToDouble(axis -> Math.pow(places[axis][from] - places[axis][to], 2))
                .sum());
    }
}
