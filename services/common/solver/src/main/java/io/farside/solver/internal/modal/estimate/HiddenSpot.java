package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A spot that lost sensors would have shown, and that the rest can overlook. The fitted spectra cannot tell of it: they
 * know only what the rest saw, and it is often the spot that kills the sensors above it.
 *
 * @param absent the samples of that input that were missing or dropped; never changed
 * @param noise of one sample, in the scene's scale
 * @param blurred the result's own standard deviation where all is well, and {@code range} the span of its values
 * @param relief how far it departs from its median where it is blind. The flanks of a far higher spot would do that too
 */
public record HiddenSpot(String input, BitSet absent, double noise, double blurred, double range, double relief)
        implements ErrorTerm {
    /** With less {@link Sight} than this, what is left of the sensors does not speak for a place. */
    static final double BLIND = 0.5;

    /** With more, the loss is no matter. */
    static final double WHOLE = 0.95;

    /** An image's holes are no likelier to hide a spot than the rest of it, so its spectra do tell what they hold. */
    private static final int MOST_SENSORS = 512;

    /** A trace of this many standard deviations passes for part of the field. */
    private static final double OVERLOOKED = 3;

    /**
     * Nothing bounds a spot that no sensor sees. The band stops at this many times the larger of the range and the
     * faintest spot that all the sensors would show, where it has made its point.
     */
    private static final double MOST_OF_RANGE = 1.5;

    private static final double MOST_OF_FAINTEST = 300;

    /** One for each input that has lost samples. A file's second input may be sparse by design, and nothing says so. */
    static List<HiddenSpot> of(ModalFrame frame, Estimate estimate, double blurred) {
        Scene scene = frame.scene();
        List<FittedInput> gaps = new ArrayList<>();
        for (FittedInput input : frame.channels()) {
            boolean counts = input.name().equals(frame.primary().name())
                    || scene.vacant().containsKey(input.name());
            if (counts
                    && input.lost().cardinality() > vacant(scene, input.name()).cardinality()
                    && gaps.stream().noneMatch(other -> other.lost().equals(input.lost()))) {
                gaps.add(input);
            }
        }
        double[] values = gaps.isEmpty() || !widens(scene) ? new double[0] : estimate.values(scene);
        double[] sorted = values.length == 0
                ? new double[1]
                : Arrays.stream(values).sorted().toArray();
        double range = (sorted[sorted.length - 1] - sorted[0]) / scene.scale();
        List<HiddenSpot> spots = new ArrayList<>();
        for (FittedInput input : gaps) {
            double[] shares = values.length == 0
                    ? values
                    : Sight.of(scene, input.lost(), vacant(scene, input.name())).shares();
            double relief = IntStream.range(0, values.length)
                    .filter(i -> shares[i] < BLIND)
                    .mapToDouble(i -> Math.abs(values[i] - sorted[sorted.length / 2]) / scene.scale())
                    .max()
                    .orElse(0);
            spots.add(new HiddenSpot(
                    input.name(), input.lost(), frame.primary().quality().noise(), blurred, range, relief));
        }
        return spots;
    }

    static boolean widens(Scene scene) {
        return scene.samples().size() <= MOST_SENSORS;
    }

    @Override
    public void addVariance(double[] variance, Places places) {
        if (widens(places.scene())) {
            double[] heights = heights(places.scene());
            // A place that is exact lies on a fixed edge.
            Arrays.setAll(variance, i -> variance[i] == 0 ? 0 : variance[i] + heights[i] * heights[i]);
        }
    }

    @Override
    public double varianceOfSum(double[] weights, double[] projected, Places places) {
        return widens(places.scene()) ? Math.pow(Dense.dot(weights, heights(places.scene())), 2) : 0;
    }

    Sight sight(Scene scene) {
        return Sight.of(scene, absent, vacant(scene, input));
    }

    private static BitSet vacant(Scene scene, String input) {
        return scene.vacant().getOrDefault(input, new BitSet());
    }

    double[] heights(Scene scene) {
        Sight sight = sight(scene);
        double faintest = noise / sight.strength();
        double most = Math.max(MOST_OF_RANGE * range, MOST_OF_FAINTEST * faintest);
        double overlooked = OVERLOOKED * Math.max(faintest, blurred);
        return Arrays.stream(sight.shares())
                .map(share -> share == 0
                        ? most
                        : Math.min(most, overlooked * (1 / share - 1) + relief * Math.max(0, 1 / share - 1 / BLIND)))
                .toArray();
    }
}
