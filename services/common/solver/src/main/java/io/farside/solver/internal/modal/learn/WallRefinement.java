package io.farside.solver.internal.modal.learn;

import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.settings.Variant;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What a measured flux has shown of a wall's conductivities and thicknesses. A pattern too fine to have come through the
 * wall was made at the measured face, by a jet or a shadow, and there the temperature is the flux times a known
 * function of those constants. A face that only gives off what reaches it shows nothing, and they stay as stated.
 *
 * @param used the deviations under which frames are solved. They follow the belief's mean in steps, since each step
 *     makes a stream forget its running means
 */
public record WallRefinement(Belief belief, double[] used) {
    private static final double DEAD_GAIN = 0.05; // The hidden face would need twenty times such a mode to mimic it
    private static final double DOMINANT =
            2; // The flux's part over the rest, in variance. A passive face stays below 1
    private static final double NUDGE = 0.01; // In spreads, for a derivative
    private static final double SETTLED = 0.5; // In deviations. A smaller step is not worth a new fit
    private static final int MOST_ROUNDS = 5; // The coupling is nearly linear, so two or three suffice

    /** A frame that is fitted under the refinement beside it. */
    public record Outcome(ModalFrame frame, WallRefinement refinement) {}

    /** A doubtful spacing would pass for another conductivity. */
    public static boolean applies(Setup setup) {
        return setup.physics().inputs().contains(Option.FLUX.key())
                && setup.constants().stream().anyMatch(WallRefinement::isOpen)
                && setup.constants().stream()
                        .noneMatch(constant -> constant.isDoubtful() && constant.kind() == Doubt.SPACING);
    }

    private static boolean isOpen(Constant constant) {
        return constant.isDoubtful()
                && (constant.kind() == Doubt.MATERIAL || constant.kind() == Doubt.SIZE)
                && !constant.name().equals(Option.OUTER_RADIUS.key());
    }

    public static WallRefinement none(Setup setup) {
        return new WallRefinement(
                Belief.stated(setup.constants().size()),
                new double[setup.constants().size()]);
    }

    public Outcome with(Setup setup, ProjectedFrame observed, Function<ProjectedFrame, ModalFrame> fit) {
        double[] at = used;
        for (int round = 1; ; round++) {
            ModalFrame frame = fit.apply(observed.under(
                    variant(setup, observed.scene(), at).orElseThrow().problem()));
            Belief next = evidence(setup, frame, at);
            double[] mean = next.mean();
            if (round == MOST_ROUNDS
                    || next.isNear(at, SETTLED)
                    || setup.at(mean).isEmpty()) {
                return new Outcome(frame, new WallRefinement(next, at));
            }
            at = mean;
        }
    }

    private static Optional<Variant> variant(Setup setup, Scene scene, double[] deviations) {
        return Variant.of(setup, scene.problem(), scene.spectrum(), deviations);
    }

    private Belief evidence(Setup setup, ModalFrame frame, double[] at) {
        FrameModes data = new FrameModes(frame);
        Modes modes = data.modes();
        double dead = DEAD_GAIN * frame.scene().problem().envelope(0);
        int[] telling = IntStream.range(0, modes.size())
                .filter(mode -> data.response(mode).gain() < dead
                        && Math.pow(data.response(mode).coupling(), 2)
                                        * frame.channels().get(1).spectra().signal(modes.wavenumber(mode))
                                > DOMINANT * data.expectedVariance(0, mode))
                .toArray();
        double[] surprises = Arrays.stream(telling)
                .mapToDouble(mode -> data.innovation(0, mode) / Math.sqrt(data.expectedVariance(0, mode)))
                .toArray();
        double[][] effects = new double[at.length][telling.length];
        for (int i = 0; i < at.length && telling.length > 0; i++) {
            double[] nudged = at.clone();
            nudged[i] += NUDGE;
            Optional<Variant> other =
                    isOpen(setup.constants().get(i)) ? variant(setup, frame.scene(), nudged) : Optional.empty();
            for (int place = 0; other.isPresent() && place < telling.length; place++) {
                int mode = telling[place];
                double slope = (other.get()
                                        .at(modes.wavenumber(mode), modes.axial(mode))
                                        .coupling()
                                - data.response(mode).coupling())
                        / NUDGE;
                effects[i][place] = slope
                        * data.posterior(mode).auxiliaryShare()
                        * data.auxiliary(mode)
                        / Math.sqrt(data.expectedVariance(0, mode));
            }
        }
        return belief.with(Belief.Evidence.of(effects, surprises), at);
    }
}
