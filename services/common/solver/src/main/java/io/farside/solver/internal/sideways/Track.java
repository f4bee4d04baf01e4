package io.farside.solver.internal.sideways;

import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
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
    private static final int FEWEST_BINS = 12;

    /** The steps that stay open to revision, unless the delay asks for more. */
    private static final int OPEN = 512;

    /** A process can change its rhythm without getting any larger, so the prior's form is chosen anew this often. */
    private static final int SEARCH_EVERY = 2048;

    /** In diffusion times or steps. A deep body is taken to be as thick as heat can travel in this long. */
    private static final double HORIZON = 1e6;

    /** What has been learned, and how many bins have come since the last regular choice of the prior's form. */
    public record Fit(TemperatureScaling gauge, CarryOver course, int unsearched) {}

    /**
     * What a frame gave.
     *
     * @param revised the new times, and the earlier ones that they shed light on; empty while there are too few readings
     * @param delay how far behind the newest reading the running estimate is, in seconds
     */
    public record Outcome(Optional<SurfaceHistory> revised, double delay, Track next) {}

    public static Track empty(Rig rig) {
        return new Track(TimeBins.none(rig.count()), null);
    }

    public Outcome add(Rig rig, Screened frame) {
        TimeBins all = bins.revisedBy(frame.bins(), frame.from());
        if (all.size() < FEWEST_BINS || (fit == null && frame.newest() - all.opened()[0] < rig.diffusionTime() / 2)) {
            return new Outcome(Optional.empty(), rig.delay(0), new Track(all, fit));
        }
        TemperatureScaling gauge = fit == null ? TemperatureScaling.of(all) : fit.gauge();
        Checkpoint start = fit == null ? null : fit.course().start();
        Steps every = all.steps(rig, gauge);
        Steps steps = start == null ? every : every.slice(every.countUntil(start.time()), every.size());
        double interval = steps.interval();
        double known = bins.size() == 0 ? Double.NEGATIVE_INFINITY : bins.time(bins.size() - 1);
        // The last two steps could not be judged then.
        HistoryBuilder findings = new HistoryBuilder(rig, gauge, steps, known - 1.5 * interval);
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            for (double time : frame.dropped()[sensor]) {
                findings.drop(sensor, time);
            }
        }
        double delay = rig.delay(interval);
        int open =
                (int) Math.max(OPEN, Math.min(SegmentLoop.STRETCH / 2.0, SegmentLoop.LEAD_IN + 2 * delay / interval));
        int unsearched = fit == null ? 0 : fit.unsearched() + all.size() - bins.size();
        CarryOver before = fit == null
                ? null
                : unsearched < SEARCH_EVERY ? fit.course() : fit.course().unsearched();
        SegmentSolver solver =
                new SegmentSolver(rig, gauge, frame.quanta(), HORIZON * Math.max(rig.diffusionTime(), interval));
        CarryOver course = SegmentLoop.over(steps, solver, before, open, findings);

        double reach = Math.max(Math.max(4 * delay, 3 * findings.resolution()), 32 * interval);
        int from = start == null
                ? 0
                : Math.min(steps.countUntil(known), Math.max(SegmentLoop.LEAD_IN, steps.countUntil(known - reach)));
        DoubleFunction<String> place =
                time -> SidewaysWarnings.seconds(frame.newest() - time) + " before the newest reading";
        SurfaceHistory revised = findings.history(
                Arrays.copyOfRange(steps.times(), Math.min(from, steps.size() - 1), steps.size()),
                frame.degree(),
                frame.missing(),
                place,
                warnings(frame, steps, known, place));
        Checkpoint next = course.start();
        return new Outcome(
                Optional.of(revised),
                delay,
                new Track(
                        next == null ? all : all.since(next.time(), FEWEST_BINS),
                        new Fit(gauge, course, unsearched < SEARCH_EVERY ? Math.max(0, unsearched) : 0)));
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
