package io.farside.solver.internal.sideways;

import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
import io.farside.solver.internal.sideways.series.Jump;
import io.farside.solver.internal.sideways.series.Screened;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import io.farside.solver.internal.sideways.series.TimeBins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Follows the surface through a stream. It holds the newest bins, which each frame solves again, and a checkpoint that
 * stands in for all before them. So its size and a frame's cost do not grow with the stream's age.
 *
 * @param fit null while there are too few readings
 */
public record Track(TimeBins bins, @Nullable Fit fit) {
    private static final int FEWEST_BINS = 12; // Empirical: fewer cannot tell noise from signal
    private static final int OPEN = 512; // The steps that stay open to revision, unless the delay asks for more
    private static final int SEARCH_EVERY = 2048; // In bins. A process can change its rhythm without growing
    private static final double HORIZON = 1e6; // In diffusion times or steps: how long a deep body must seem endless
    private static final double REVISED_DELAYS = 4; // Empirical: a new reading changes nothing further back than this,
    private static final double REVISED_RESOLUTIONS = 3; // this,
    private static final double REVISED_STEPS = 32; // and this

    private static final double JUMP_MEMORY = 20; // In diffusion times, after which a jump adds nothing to the band

    /**
     * What has been learned.
     *
     * @param unsearched how many bins have come since the last regular choice of the prior's form
     * @param refinement empty until spare sensors have been weighed
     */
    public record Fit(
            TemperatureScaling scaling,
            CarryOver carryOver,
            int unsearched,
            Optional<Refinement> refinement,
            List<Jump> jumps) {}

    /**
     * What a frame gave.
     *
     * @param revised the new times, and the earlier ones that they shed light on; empty while there are too few readings
     * @param delay how far behind the newest reading the running estimate is, in seconds
     */
    public record Outcome(Optional<SurfaceHistory> revised, Budget budget, double delay, Track next) {}

    public static Track empty(Rig rig) {
        return new Track(TimeBins.none(rig.count()), null);
    }

    public Outcome add(Rig rig, Screened frame) {
        TimeBins all = bins.revisedBy(frame.bins(), frame.from());
        if (all.size() < FEWEST_BINS || (fit == null && frame.newest() - all.opened()[0] < rig.diffusionTime() / 2)) {
            return new Outcome(Optional.empty(), Budget.NONE, rig.delay(0), new Track(all, fit));
        }
        TemperatureScaling scaling = fit == null ? TemperatureScaling.of(all) : fit.scaling();
        Checkpoint start = fit == null ? null : fit.carryOver().start();
        Steps every = all.steps(rig, scaling);
        Steps read = start == null ? every : every.slice(every.countUntil(start.time()), every.size());
        double interval = read.interval();
        double known = bins.size() == 0 ? Double.NEGATIVE_INFINITY : bins.time(bins.size() - 1);
        double delay = rig.delay(interval);
        Refinement earlier = Optional.ofNullable(fit).flatMap(Fit::refinement).orElseGet(() -> Refinement.none(rig));
        double horizon = HORIZON * Math.max(rig.diffusionTime(), interval);
        SegmentSolver stated =
                new SegmentSolver(rig, earlier.current(), scaling, frame.degree(), frame.quanta(), horizon, false);
        List<Jump> jumps = stated.jumps(read, fit == null ? List.of() : fit.jumps());
        Steps steps = Jump.cutOut(read, jumps);
        Refinement refinement = earlier.with(rig, steps, stated::fromUnknown);
        SegmentSolver solver = stated.believing(refinement.current());
        // The last two steps could not be judged then.
        SensorFindings sensors = new SensorFindings(
                rig,
                scaling.scale(),
                steps,
                new SensorFindings.Screen(frame.missing(), frame.dropped(), frame.periods()),
                jumps,
                known - 1.5 * interval);
        double surelyRevised = Math.max(REVISED_DELAYS * delay, REVISED_STEPS * interval);
        HistoryBuilder history =
                new HistoryBuilder(rig, scaling, steps, sensors, firstRevised(steps, known, surelyRevised));
        int open = (int)
                Math.max(OPEN, Math.min(SegmentSolver.LONGEST / 2.0, SegmentSolver.LEAD_IN + 2 * delay / interval));
        int unsearched = fit == null ? 0 : fit.unsearched() + all.size() - bins.size();
        boolean moved = !refinement.current().isNear(earlier.current().mean(), 1);
        CarryOver before = null;
        if (fit != null) {
            before = fit.carryOver()
                    .with(fit.carryOver()
                            .model()
                            .moved(stated.believing(earlier.current()).rig(), solver.rig()));
            before = unsearched < SEARCH_EVERY && !moved ? before : before.unsearched();
        }
        CarryOver carryOver = solver.solve(steps, before, open, history);
        int from = firstRevised(
                steps,
                known,
                moved ? steps.duration() : Math.max(surelyRevised, REVISED_RESOLUTIONS * history.resolution()));
        DoubleFunction<String> place =
                time -> SidewaysWarnings.seconds(frame.newest() - time) + " before the newest reading";
        double[] times = Arrays.copyOfRange(steps.times(), from, steps.size());
        HistoryBuilder.Built revised = history.build(times, solver, place, warnings(frame, read, known, place));
        Fit learned = new Fit(
                scaling,
                rig.constants().stream().anyMatch(Constant::isDoubtful)
                        ? carryOver
                        : carryOver.with(carryOver.model().withoutProfile()),
                unsearched < SEARCH_EVERY ? Math.max(0, unsearched) : 0,
                Optional.of(refinement).filter(found -> Double.isFinite(found.weighed())),
                jumps.stream()
                        .filter(jump -> jump.to() > steps.times()[0] - JUMP_MEMORY * rig.diffusionTime(jump.sensor()))
                        .toList());
        Checkpoint next = carryOver.start();
        TimeBins kept = next == null ? all : all.since(next.time(), FEWEST_BINS);
        return new Outcome(Optional.of(revised.history()), revised.budget(), delay, new Track(kept, learned));
    }

    /** The first step within reach of the new readings. The lead-in after a checkpoint is not fit to be shown. */
    private int firstRevised(Steps steps, double known, double reach) {
        if (fit == null || fit.carryOver().start() == null) {
            return 0;
        }
        int first = Math.min(steps.countUntil(known), Math.max(SegmentSolver.LEAD_IN, steps.countUntil(known - reach)));
        return Math.min(first, steps.size() - 1);
    }

    private static List<Warning> warnings(Screened frame, Steps steps, double known, DoubleFunction<String> place) {
        List<Warning> warnings = new ArrayList<>();
        if (frame.late() > 0) {
            warnings.add(SidewaysWarnings.late(frame.late()));
        }
        int restart = steps.restarts().nextSetBit(Math.max(1, steps.countUntil(known)));
        if (restart > 0) {
            warnings.add(SidewaysWarnings.gap(place.apply((steps.times()[restart - 1] + steps.times()[restart]) / 2)));
        }
        return warnings;
    }
}
