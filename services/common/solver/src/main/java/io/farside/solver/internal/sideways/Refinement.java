package io.farside.solver.internal.sideways;

import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Prior;
import io.farside.solver.internal.sideways.kalman.Segment;
import io.farside.solver.internal.sideways.kalman.SpareSensors;
import io.farside.solver.internal.sideways.series.Steps;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * What spare sensors have shown of a rig's constants. A stream's readings count once each: those up to a time are
 * settled, and those since are weighed afresh until they make a block.
 *
 * @param current with those since
 * @param swing the widest among the readings that were weighed
 * @param patience how many steps to wait. It grows while nothing new happens, so that a steady stream pays little
 * @param weighed the time at which that wait began
 */
public record Refinement(Belief settled, double until, Belief current, double swing, int patience, double weighed) {
    private static final int FEWEST_STEPS = 24; // Empirical: fewer show no jitter to judge a misfit by
    private static final int BLOCK = 256; // Steps enough to outweigh their unknown start, and fewer than a stream holds
    private static final int MOST_PATIENCE = 8192;
    private static final double NOVEL = 2; // This many times the swing tells four times as much
    private static final int MOST_ROUNDS = 10; // Gauss-Newton steps. Three or four usually suffice
    private static final double LONGEST_STEP = 1.5; // In spreads. Further off, the last derivatives say little
    private static final double FURTHEST = 5; // In spreads. Beyond this the model is wrong, and not the constant
    private static final double KEPT_BESIDE_MISFIT =
            0.5; // A wrong model errs alike in every block, so they do not add up
    private static final double SETTLED = 0.5; // In deviations

    static Refinement none(Rig rig) {
        Belief stated = Belief.stated(rig.constants().size());
        return new Refinement(stated, Double.NEGATIVE_INFINITY, stated, 0, FEWEST_STEPS, Double.NEGATIVE_INFINITY);
    }

    /** The conductivity scales the flux, and no reading. */
    private static boolean isOpen(Constant constant) {
        return constant.isDoubtful() && !constant.name().equals(Option.CONDUCTIVITY.key());
    }

    /** With these steps weighed, if that is due. {@code segments} lays some out, from an unknown start, in a rig. */
    Refinement with(Rig stated, Steps steps, BiFunction<Rig, Steps, Segment> segments) {
        if (!stated.redundant() || stated.constants().stream().noneMatch(Refinement::isOpen)) {
            return this;
        }
        Steps fresh = steps.slice(steps.countUntil(until), steps.size());
        if (fresh.size() < FEWEST_STEPS) {
            return this;
        }
        double newest = fresh.times()[fresh.size() - 1];
        boolean novel = fresh.swing() > NOVEL * swing;
        if (newest - weighed < (novel ? FEWEST_STEPS : patience) * fresh.interval()) {
            return this;
        }
        Belief next = weigh(stated, segments.apply(stated.at(current.mean()), SegmentSolver.liveliest(fresh)));
        boolean block = fresh.size() >= BLOCK;
        return new Refinement(
                block ? next : settled,
                block ? newest : until,
                next,
                Math.max(swing, fresh.swing()),
                novel ? 2 * FEWEST_STEPS : Math.min(MOST_PATIENCE, 2 * patience),
                newest);
    }

    private Belief weigh(Rig stated, Segment segment) {
        double[] at = current.mean();
        Prior prior = null;
        for (int round = 1; ; round++) {
            SpareSensors spare = SpareSensors.of(segment.under(stated.at(at)), prior, nudged(stated, at));
            Belief next = settled.with(spare.evidence(), at);
            double[] step = Dense.plus(next.mean(), -1, at);
            if (!Double.isFinite(Dense.sum(step))) {
                return current;
            }
            double[] further = Dense.plus(at, Math.min(1, LONGEST_STEP / largest(step)), step);
            if (next.isNear(at, SETTLED) || round == MOST_ROUNDS || largest(further) > FURTHEST) {
                Belief found = settled.faded(spare.misfits() ? KEPT_BESIDE_MISFIT : 1)
                        .with(spare.evidence().times(spare.trust()), at);
                return largest(found.mean()) > FURTHEST ? current : found;
            }
            at = further;
            prior = spare.prior();
        }
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    private static List<Optional<Rig>> nudged(Rig stated, double[] at) {
        return IntStream.range(0, at.length)
                .mapToObj(i -> {
                    double[] nudged = at.clone();
                    nudged[i] += SpareSensors.NUDGE;
                    return isOpen(stated.constants().get(i)) ? Optional.of(stated.at(nudged)) : Optional.<Rig>empty();
                })
                .toList();
    }
}
