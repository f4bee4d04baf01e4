package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Flaws;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.Plane;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * What a camera's {@link Flaws} leave open. The fitted spectra cannot tell what a saturated area holds, since they know
 * only the flanks, and a narrow core or a flat top has the same ones as a round peak. So the band there is a share of the
 * result's range, which grows with the depth of a place in that area. Sizes are in the scene's scale.
 *
 * @param clipped the saturated samples; never changed
 * @param split what two passes that disagree could do to the result anywhere
 */
public record CameraDoubt(BitSet clipped, double range, double split) implements ErrorTerm {
    // The share is SHALLOW·(1 − exp(−(d/RIM)²)) + DEEP·d³ at a depth of d blurs.
    // The values are fitted to the peaks in docs/cameras.md.
    private static final double SHALLOW = 0.062;
    private static final double RIM = 0.5;
    private static final double DEEP = 0.009;

    /** Nothing bounds what lies deep inside. The band stops at this share, where it has made its point. */
    private static final double MOST = 1.5;

    /** One, or none. */
    static List<CameraDoubt> of(ModalFrame frame, Estimate estimate) {
        FittedInput input = frame.primary();
        Flaws flaws = input.quality().flaws();
        if (flaws.equals(Flaws.NONE)) {
            return List.of();
        }
        Scene scene = frame.scene();
        double range = range(estimate.values(scene)) / scene.scale();
        double[] read = Basis.of(scene.spectrum().modes(frame.maxWavenumber()), scene.samples())
                .evaluate(input.coefficients());
        Plane.add(read, 1, input.plane(), scene.box(), scene.samples());
        double amplified = Math.max(
                Math.abs(scene.problem().at(0).limit(1, 0)),
                range / Math.max(range(read), input.quality().noise()));
        return List.of(new CameraDoubt(flaws.clipped(), range, amplified * flaws.split()));
    }

    private static double range(double[] values) {
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        return all.getMax() - all.getMin();
    }

    @Override
    public void addVariance(double[] variance, Places places) {
        double[] heights = heights(places.scene());
        // A place that is exact lies on a fixed edge.
        Arrays.setAll(variance, i -> variance[i] == 0 ? 0 : variance[i] + heights[i] * heights[i]);
    }

    @Override
    public double varianceOfSum(double[] weights, double[] projected, Places places) {
        return Math.pow(Dense.dot(weights, heights(places.scene())), 2);
    }

    /** The root mean square of its share of the band, in the user's units. */
    double size(Scene scene) {
        double[] heights = heights(scene);
        return scene.inUnits(Math.sqrt(Dense.dot(heights, heights) / heights.length));
    }

    /** Takes all sight from the places of the result that a saturated sample speaks for, however few they are. */
    void blind(double[] sight, Scene scene) {
        double[] shares = shares(scene);
        Arrays.setAll(sight, i -> Math.min(sight[i], shares[i]));
        if (scene.target().equals(scene.samples())) {
            clipped.stream().forEach(sample -> sight[sample] = 0);
        } else if (!clipped.isEmpty()) {
            // Between other places, the worst of them stands for a small area.
            double touched = Math.max(HiddenSpot.WHOLE, (1 + Dense.quantile(shares, 0)) / 2);
            Arrays.setAll(sight, i -> shares[i] < touched ? 0 : sight[i]);
        }
    }

    private double[] shares(Scene scene) {
        return Sight.of(scene, clipped, new BitSet()).shares();
    }

    private static double shareAt(double depth) {
        return Math.min(-SHALLOW * Math.expm1(-Math.pow(depth / RIM, 2)) + DEEP * Math.pow(depth, 3), MOST);
    }

    /** At the centre of a disc of radius d, the {@link Sight} is exp(−d²/2). */
    private double[] heights(Scene scene) {
        return Arrays.stream(shares(scene))
                .map(share -> Math.sqrt(-2 * Math.log(Math.min(share, 1))))
                .map(depth -> Math.hypot(split, range * shareAt(depth)))
                .toArray();
    }
}
