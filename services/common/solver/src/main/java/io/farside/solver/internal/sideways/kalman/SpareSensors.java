package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the sensors that a rig could do without say of its constants. Their likelihood is taken given the others', so
 * nothing rests on how smooth the surface is thought to be.
 *
 * @param trust the share of that evidence to keep. A misfit is one error, however many readings show it, and no
 *     sensor is better than the modes are exact
 * @param prior under which it was found
 */
public record SpareSensors(Belief.Evidence evidence, double trust, boolean misfits, Prior prior) {
    public static final double NUDGE = 0.02; // In spreads, for a derivative
    private static final int FIRST_PASSES = 20; // Empirical: enough to converge from a guess
    private static final int LATER_PASSES = 6; // and from the prior under nearly the same constants
    private static final double FEWEST_STEPS = 3; // A quicker misfit could not be told from noise

    /** {@code nudged} has, for each constant that is in doubt, the rig with that one a nudge higher. */
    public static SpareSensors of(Segment segment, @Nullable Prior before, List<Optional<Rig>> nudged) {
        VarianceFit fit = new VarianceFit(segment);
        Prior prior = (before == null
                        ? fit.converge(withMisfit(fit.guess(), segment), FIRST_PASSES)
                        : fit.converge(before, LATER_PASSES))
                .prior;
        Rig rig = segment.rig();
        List<BitSet> spare = IntStream.range(0, rig.count())
                .mapToObj(sensor -> {
                    BitSet steps = new BitSet();
                    steps.set(
                            0, segment.steps().size(), sensor > 0 && (rig.sources() == 1 || sensor < rig.count() - 1));
                    return steps;
                })
                .toList();
        Replay all = Smoother.estimate(segment, prior, VarianceFit.EVEN, -1);
        Replay needed = Smoother.estimate(segment.with(segment.steps().without(spare)), prior, VarianceFit.EVEN, -1);
        OtherRig others = new OtherRig(all);
        List<Optional<double[][]>> effects =
                nudged.stream().map(other -> other.map(others::readingsApart)).toList();
        double freedom = IntStream.range(1, rig.count())
                .mapToDouble(sensor ->
                        all.output().found[Prior.correlated(sensor)] + all.output().found[Prior.correlated(sensor) + 1])
                .sum();
        double noise = IntStream.range(0, rig.count())
                .mapToDouble(sensor ->
                        prior.variances()[Prior.white(sensor)] / segment.steps().usualCount(sensor))
                .max()
                .orElseThrow();
        double inexact = Math.pow(Misfit.EXACT * segment.steps().swing(), 2);
        boolean misfits = Misfit.sizeOf(all) > 0;
        double trust = Math.min(noise / (noise + inexact), misfits ? 1 / (1 + freedom) : 1);
        return new SpareSensors(evidence(all, effects).plus(-1, evidence(needed, effects)), trust, misfits, prior);
    }

    private static Prior withMisfit(Prior guess, Segment segment) {
        double across = segment.rig().diffusionTime(1) / segment.seconds();
        return new Prior(
                guess.variances(),
                guess.damping(),
                0,
                Math.max(FEWEST_STEPS * segment.interval(), Math.min(across, segment.duration() / 4)));
    }

    private static Belief.Evidence evidence(Replay replay, List<Optional<double[][]>> effects) {
        double[] surprises = Arrays.stream(replay.output().surprises)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return Belief.Evidence.of(
                effects.stream()
                        .map(effect -> effect.map(errors -> Dense.scaled(
                                        replay.of(errors, new double[0], 0).surprises(), 1 / NUDGE))
                                .orElse(new double[surprises.length]))
                        .toArray(double[][]::new),
                surprises);
    }
}
