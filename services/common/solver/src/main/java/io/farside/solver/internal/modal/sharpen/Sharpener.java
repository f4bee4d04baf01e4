package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.Layout;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.Optional;

/** Decides cheaply whether a frame needs a {@link PriorChoice}: not if it is evenly rough, or like its stream's last. */
public final class Sharpener {
    public static final StreamState.Slot<Sharpening> STANDING = new StreamState.Slot<>("sharpening", Sharpening.class);

    /** With fewer modes above the noise, no prior can be told from another. */
    private static final double LEAST_FREEDOM = 5;

    /** Fewer sensors over an area make any field's detail look uneven, and sharpening it did harm on average. */
    private static final int FEWEST_SCATTERED = 100;

    /** Where the data determines this share of all the modes, no prior has anything to add. */
    private static final double MOST_DETERMINED = 0.9;

    /** Other priors get weight from this excess kurtosis on, if it is so many standard errors too, and soon all of it. */
    private static final double LEAST_KURTOSIS = 0.3;

    private static final double STANDARD_ERRORS = 2;
    private static final double KURTOSIS_RAMP = 0.9;

    /**
     * A correction stands while the uniform estimate's change adds less than this share to its squared error. Within
     * these shares of the uniform one's, so that a near-exact one lasts some frames, and one with a wide band not too many.
     */
    private static final double MOST_CHANGE = 0.5;

    private static final double HARMLESS_CHANGE = 0.05;
    private static final double HARMFUL_CHANGE = 0.2;

    /** That uniform won stands until the change is more than new noise could cause. */
    private static final double NEW_SCENE = 2;

    private Sharpener() {}

    /** Empty where the uniform prior wins or ties. The frame is the mean of so many {@code frames}. */
    public static Optional<Sharpening.Gain> sharpen(
            FrameModes frame, Posterior posterior, int frames, StreamState state) {
        Scene scene = frame.scene();
        Likelihood data = new Likelihood(frame, posterior);
        double freedom = data.freedom() * (scene.samples() instanceof Layout.Grid ? scene.fill() : 1);
        boolean sparse = scene.samples() instanceof Layout.Points points
                && points.dimensions() > 1
                && points.size() < FEWEST_SCATTERED;
        if (sparse
                || !(freedom >= LEAST_FREEDOM
                        && data.freedom() < MOST_DETERMINED * scene.spectrum().modeCount())) {
            return Optional.empty();
        }
        Lattice coarse = new Lattice(scene, posterior.modes().maxWavenumber());
        double kurtosis = LocalVariance.unevenness(data, coarse);
        double least = Math.max(LEAST_KURTOSIS, STANDARD_ERRORS * Math.sqrt(24 / freedom));
        double uneven = Math.min(1, (kurtosis - least) / KURTOSIS_RAMP);
        if (!(uneven >= PriorChoice.LEAST_WEIGHT) && !Line.suits(data)) {
            return Optional.empty();
        }
        double[] plane = frame.frame().plane();
        boolean edgesPossible = true;
        Sharpening old =
                state.get(STANDING).filter(one -> isLike(one.scene(), scene)).orElse(null);
        if (old != null) {
            double change = change(old, posterior, plane) / (posterior.wholeVariance() * posterior.inflation());
            // A new spot can be too small to show in that, but it restarts the stream's mean.
            boolean steady = frames > 1 && 2 * frames > old.frames() && change <= NEW_SCENE;
            Sharpening.Gain gain = old.gain().orElse(null);
            if (gain == null ? change <= NEW_SCENE : steady && change <= allowed(gain)) {
                // The change is not sharpened, so all of it may be error.
                return old.gain()
                        .map(kept -> new Sharpening.Gain(
                                kept.maxWavenumber(),
                                kept.correction(),
                                kept.band().widened(change)));
            }
            // Edges cost most, and can only come to show as the mean grows longer.
            edgesPossible = !steady || gain == null || gain.band().edges() > 0 || frames > 2 * old.frames();
        }
        Inflation inflation = frame.frame().inflation();
        double evenError =
                posterior.wholeVariance() * (inflation == null ? 1 : Dense.quantile(inflation.ratios(), 0.5));
        Optional<Sharpening.Gain> gain =
                new PriorChoice(data, plane, evenError).choose(Math.max(uneven, 0), kurtosis, edgesPossible);
        state.put(
                STANDING,
                new Sharpening(
                        scene,
                        edgesPossible || old == null ? frames : old.frames(),
                        posterior.modes().maxWavenumber(),
                        posterior.means(),
                        plane,
                        gain));
        return gain;
    }

    private static double allowed(Sharpening.Gain gain) {
        return Math.max(
                HARMLESS_CHANGE,
                Math.min(HARMFUL_CHANGE, MOST_CHANGE * gain.band().mean()));
    }

    /** A wall's problem follows its temperature, and what that does shows in the estimate. */
    private static boolean isLike(Scene old, Scene scene) {
        return old.spectrum().equals(scene.spectrum())
                && old.samples().equals(scene.samples())
                && old.scale() == scene.scale();
    }

    /** The variance over the samples of the uniform estimate's change. */
    private static double change(Sharpening old, Posterior posterior, double[] plane) {
        Lattice lattice = new Lattice(
                old.scene(), Math.max(old.maxWavenumber(), posterior.modes().maxWavenumber()));
        double[] moved = Dense.plus(lattice.evaluate(posterior.means()), -1, lattice.evaluate(old.means()));
        Dense.addScaled(moved, 1, Dense.plus(lattice.background(plane), -1, lattice.background(old.plane())));
        double mean = lattice.mean(moved);
        Arrays.setAll(moved, i -> (moved[i] - mean) * (moved[i] - mean));
        return lattice.mean(moved);
    }
}
