package io.farside.solver.internal.sideways;

import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.body.Slab;
import io.farside.solver.internal.sideways.body.SlabReduction;
import io.farside.solver.internal.sideways.kalman.Bursts;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
import io.farside.solver.internal.sideways.kalman.PriorSearch;
import io.farside.solver.internal.sideways.kalman.Segment;
import io.farside.solver.internal.sideways.kalman.Smoother;
import io.farside.solver.internal.sideways.kalman.SmootherOutput;
import io.farside.solver.internal.sideways.kalman.UnseenStart;
import io.farside.solver.internal.sideways.kalman.VarianceFit;
import io.farside.solver.internal.sideways.series.Screening;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the prior for a stretch, and smooths it.
 *
 * @param quanta the step in which each sensor reads, in the readings' unit
 * @param horizon how long the readings may go on, in seconds
 */
record SegmentSolver(Rig rig, TemperatureScaling gauge, double[] quanta, double horizon) {
    /** @param strays for each sensor, the steps that were left out */
    record Solved(Segment stretch, SmootherOutput pass, CarryOver course, List<BitSet> strays) {}

    private static final int WARM_PASSES = 20;
    private static final double STRAY = 5.5;

    /** The form of the prior is chosen again when the readings swing this much more than when it was last. */
    private static final double NOVEL = 4;

    /** {@code checkpoint} is the step after which the course's checkpoint is taken, or negative to keep the one that it has. */
    Solved solve(Steps steps, @Nullable CarryOver before, int checkpoint) {
        CarryOver course = before == null
                        || steps.swing() > NOVEL * before.searchedSwing()
                        || steps.size() > 1.5 * before.searchedSteps()
                ? search(steps, before)
                : before;
        Segment stretch = stretch(steps, course.slab(), course);
        VarianceFit fit = new VarianceFit(stretch);
        SmootherOutput even = fit.converge(course.prior(), WARM_PASSES);
        List<BitSet> strays = strays(even, steps.interval());
        if (strays.stream().anyMatch(found -> !found.isEmpty())) {
            stretch = stretch(steps.without(strays), course.slab(), course);
            fit = new VarianceFit(stretch);
            even = fit.converge(even.prior, WARM_PASSES);
        }
        SmootherOutput chosen = Bursts.weigh(stretch, fit, even);
        SmootherOutput pass =
                Smoother.estimate(stretch, UnseenStart.allowedFor(stretch, chosen), chosen.weights, checkpoint);
        Checkpoint next = checkpoint < 0 ? course.start() : pass.checkpoint;
        return new Solved(
                stretch,
                pass,
                new CarryOver(
                        course.slab(),
                        even.prior,
                        next,
                        stretch.span(),
                        course.searchedSwing(),
                        course.searchedSteps()),
                strays);
    }

    CarryOver search(Steps steps, @Nullable CarryOver before) {
        Checkpoint start = before == null ? null : before.start();
        List<Slab> slabs = before != null && start != null ? List.of(before.slab()) : slabs(steps);
        PriorSearch best = slabs.stream()
                .map(slab -> new PriorSearch(stretch(steps, slab, before)))
                .reduce((first, second) -> second.likelihood() > first.likelihood() + 1 ? second : first)
                .orElseThrow();
        return new CarryOver(
                best.stretch().slab(),
                best.refine().prior,
                start,
                best.stretch().span(),
                steps.swing(),
                steps.size());
    }

    /**
     * Unknown heat at the deepest sensor can stand for anything behind it, so any thickness is right for a measured
     * back. The one that needs less of that heat gives the sharper result: a body that goes on, or one that ends there.
     */
    private List<Slab> slabs(Steps steps) {
        double step = Math.max(rig.binWidth(), steps.size() < 2 ? Math.max(1, rig.binWidth()) : steps.interval());
        double reach =
                Math.min(3 * Math.sqrt(rig.diffusivity() * horizon), 8 * Math.sqrt(rig.diffusivity() / rig.loss()));
        double nearest = Math.max(rig.depths()[0], Math.sqrt(rig.diffusivity() * step));
        DoubleStream thicknesses = rig.back() instanceof Rig.Insulated insulated
                ? DoubleStream.of(insulated.thickness())
                : rig.back() instanceof Rig.Measured
                        ? DoubleStream.of(5 * rig.deepest(), rig.deepest())
                        : DoubleStream.of(2 * rig.deepest() + Math.max(nearest, Math.min(1e4 * nearest, reach)));
        return thicknesses
                .mapToObj(thickness -> SlabReduction.reduce(rig, thickness, step))
                .toList();
    }

    private Segment stretch(Steps steps, Slab slab, @Nullable CarryOver before) {
        double ambient = rig.loss() > 0 ? gauge.inward(rig.surroundings().ambient()) : 0;
        double lost = Math.abs(ambient) * Math.min(1, Math.sqrt(rig.loss() * slab.seconds(rig)));
        double calibration = rig.calibration() / gauge.scale();
        double span =
                Math.max(Math.max(steps.span(), Math.max(lost, calibration)), before == null ? 1e-9 : before.span());
        double[] scaled =
                Arrays.stream(quanta).map(quantum -> quantum / gauge.scale()).toArray();
        return new Segment(
                rig, slab, steps, before == null ? null : before.start(), ambient, span, scaled, calibration);
    }

    private List<BitSet> strays(SmootherOutput pass, double interval) {
        return IntStream.range(0, rig.count())
                .mapToObj(sensor -> Screening.isQuick(interval, rig.diffusionTime(sensor))
                        ? isolated(pass.strays[sensor])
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
            found.set(step, Math.abs(strays[step]) > Math.max(STRAY, 2.5 * around));
        }
        return found;
    }
}
