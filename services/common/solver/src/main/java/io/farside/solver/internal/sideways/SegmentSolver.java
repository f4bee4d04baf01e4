package io.farside.solver.internal.sideways;

import io.farside.solver.internal.engine.Belief;
import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Bursts;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
import io.farside.solver.internal.sideways.kalman.PriorSearch;
import io.farside.solver.internal.sideways.kalman.Replay;
import io.farside.solver.internal.sideways.kalman.Segment;
import io.farside.solver.internal.sideways.kalman.Smoother;
import io.farside.solver.internal.sideways.kalman.SmootherOutput;
import io.farside.solver.internal.sideways.kalman.UnseenStart;
import io.farside.solver.internal.sideways.kalman.VarianceFit;
import io.farside.solver.internal.sideways.series.Jump;
import io.farside.solver.internal.sideways.series.Screening;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the prior for any number of steps and smooths them, a segment at a time, so that the cost is linear.
 *
 * @param rig with the constants at the belief's mean
 * @param degree the size of the readings' unit in kelvin
 * @param quanta the step in which each sensor reads, in that unit
 * @param horizon how long the readings may go on, in seconds
 * @param alone whether they are a log of their own, and no part of a stream
 */
record SegmentSolver(
        Rig rig,
        Belief belief,
        TemperatureScaling scaling,
        double degree,
        double[] quanta,
        double horizon,
        boolean alone) {

    static final int LONGEST = 3072; // Steps in a segment, which bound the smoother's memory
    static final int LEAD_IN = 64; // The steps at its start that let the correlated noise and the weights settle
    private static final int LOOK_AHEAD = 384; // The steps at its end that only inform those before them
    private static final int WARM_PASSES = 20; // Empirical: enough to converge from the last segment's prior
    private static final double NOVEL = 4; // Empirical: the prior's form is chosen again for this much more swing
    private static final double LONGER = 1.5; // or this many more steps
    private static final double STRAY = 5.5; // In deviations, which noise passes once in 26 million readings
    private static final double ISOLATED = 2.5; // Empirical: how far a spike stands above its neighbours
    private static final double LEAST_SPAN = 1e-9; // Gives readings that never change a scale

    /** @param strays for each sensor, the steps that were left out */
    record Solved(
            Segment segment, SmootherOutput output, ErrorSources errors, CarryOver carryOver, List<BitSet> strays) {}

    SegmentSolver believing(Belief other) {
        return new SegmentSolver(rig.at(other.mean()), other, scaling, degree, quanta, horizon, alone);
    }

    /** The steps on their own, in the first of the bodies that a rig can have. */
    Segment fromUnknown(Rig other, Steps steps) {
        double step = Math.max(other.binWidth(), steps.interval());
        ReducedModel model = other.conductors(step, horizon).get(0).reduce(other.depths(), step);
        return new SegmentSolver(other, belief, scaling, degree, quanta, horizon, alone).segment(steps, model, null);
    }

    List<Jump> jumps(Steps steps, List<Jump> known) {
        return Jump.among(steps, rig, scaledQuanta(), known);
    }

    /** Returns the carry-over from which the last {@code open} steps, or a few more, can be solved again. */
    CarryOver solve(Steps steps, @Nullable CarryOver before, int open, HistoryBuilder history) {
        CarryOver carried = before == null || (before.start() == null && steps.size() > LONGEST)
                ? search(liveliest(steps), null)
                : before;
        for (int origin = 0, done = 0; done < steps.size(); origin = done - LEAD_IN) {
            int end = Math.min(steps.size(), origin + LONGEST);
            boolean last = end == steps.size();
            int keep = last ? end : end - LOOK_AHEAD;
            Solved solved = smooth(steps.slice(origin, end), carried, keep - (last ? open : LEAD_IN) - 1 - origin);
            history.take(solved, origin, done, keep);
            carried = solved.carryOver();
            done = keep;
        }
        return carried;
    }

    /** A log that begins at rest says nothing there about the body. */
    static Steps liveliest(Steps steps) {
        int last = Math.max(0, steps.size() - LONGEST);
        return IntStream.concat(
                        IntStream.iterate(0, from -> from < last, from -> from + LONGEST / 2), IntStream.of(last))
                .mapToObj(from -> steps.slice(from, Math.min(steps.size(), from + LONGEST)))
                .max(Comparator.comparingDouble(Steps::swing))
                .orElseThrow();
    }

    /** {@code checkpoint} is the step after which the next checkpoint is taken, or negative to keep the last. */
    private Solved smooth(Steps steps, CarryOver before, int checkpoint) {
        boolean novel =
                steps.swing() > NOVEL * before.searchedSwing() || steps.size() > LONGER * before.searchedSteps();
        CarryOver known = novel ? search(steps, before) : before;
        Segment segment = segment(steps, known.model(), known);
        VarianceFit fit = new VarianceFit(segment);
        SmootherOutput even = fit.converge(known.prior(), WARM_PASSES);
        List<BitSet> strays = strays(even, steps.interval());
        if (!strays.stream().allMatch(BitSet::isEmpty)) {
            segment = segment(steps.without(strays), known.model(), known);
            fit = new VarianceFit(segment);
            even = fit.converge(even.prior, WARM_PASSES);
        }
        SmootherOutput chosen = Bursts.weigh(segment, fit, even);
        Replay replay = Smoother.estimate(segment, UnseenStart.allowedFor(segment, chosen), chosen.weights, checkpoint);
        SmootherOutput output = replay.output();
        ErrorSources errors = ErrorSources.of(replay, belief, before.echoes(), offset(), alone);
        Checkpoint start = checkpoint < 0 ? known.start() : output.checkpoint;
        CarryOver next = new CarryOver(
                known.model(),
                even.prior,
                start,
                segment.span(),
                known.searchedSwing(),
                known.searchedSteps(),
                errors.echoes());
        return new Solved(segment, output, errors, next, strays);
    }

    private CarryOver search(Steps steps, @Nullable CarryOver before) {
        Checkpoint start = before == null ? null : before.start();
        double step = Math.max(rig.binWidth(), steps.size() < 2 ? 1 : steps.interval());
        Stream<ReducedModel> models = before != null && start != null
                ? Stream.of(before.model())
                : rig.conductors(step, horizon).stream().map(body -> body.reduce(rig.depths(), step));
        PriorSearch.Choice best = PriorSearch.among(
                models.map(model -> segment(steps, model, before)).toList());
        return new CarryOver(
                best.segment().model(),
                best.prior(),
                start,
                best.segment().span(),
                steps.swing(),
                steps.size(),
                before == null ? new double[0][] : before.echoes());
    }

    private Segment segment(Steps steps, ReducedModel model, @Nullable CarryOver before) {
        double ambient = rig.loss() > 0 ? scaling.inward(rig.surroundings().ambient()) : 0;
        double lost = Math.abs(ambient) * Math.min(1, Math.sqrt(rig.loss() * rig.timeAcross(model.unit())));
        double calibration = rig.offset().isDoubtful() ? offset() : 0;
        double span = Math.max(
                Math.max(steps.span(), Math.max(lost, calibration)), before == null ? LEAST_SPAN : before.span());

        return new Segment(
                rig, model, steps, before == null ? null : before.start(), scaling, span, scaledQuanta(), calibration);
    }

    private double[] scaledQuanta() {
        return Arrays.stream(quanta).map(quantum -> quantum / scaling.scale()).toArray();
    }

    private double offset() {
        return rig.offsetSpread(degree) / scaling.scale();
    }

    private List<BitSet> strays(SmootherOutput output, double interval) {
        return IntStream.range(0, rig.count())
                .mapToObj(sensor -> Screening.isQuick(interval, rig.diffusionTime(sensor))
                        ? isolated(output.strays[sensor])
                        : new BitSet())
                .toList();
    }

    /** Small spikes on a slope, which only the fit shows up. What the fit has merely blurred strays for several steps. */
    private static BitSet isolated(double[] strays) {
        BitSet found = new BitSet();
        for (int step = 2; step + 2 < strays.length; step++) {
            double around = Math.max(
                    Math.max(Math.abs(strays[step - 2]), Math.abs(strays[step - 1])),
                    Math.max(Math.abs(strays[step + 1]), Math.abs(strays[step + 2])));
            found.set(step, Math.abs(strays[step]) > Math.max(STRAY, ISOLATED * around));
        }
        return found;
    }
}
