package io.farside.solver.internal.sideways;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.series.Changes;
import io.farside.solver.internal.sideways.series.Jitter;
import io.farside.solver.internal.sideways.series.Jump;
import io.farside.solver.internal.sideways.series.Screening;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import io.farside.solver.internal.sideways.series.TimeBins;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Solves a log from end to end. */
public final class WholeLog {
    private static final int FEWEST_READINGS = 5; // The fewest that give two third differences to gauge noise by
    private static final double TOO_BRIEF = 30; // A log this much shorter than x²/D is likely in the wrong unit

    private WholeLog() {}

    public static SurfaceHistory solve(Rig rig, Readings readings) {
        return solve(rig, readings, false).history();
    }

    /** A log that is solved {@code alone} also learns what typical doubts would do. */
    static HistoryBuilder.Built solve(Rig rig, Readings readings, boolean alone) {
        double[] times = readings.times();
        double[][] values = rig.valuesOf(readings);
        int[] missing = Screening.missing(values);
        double[][] faults = new double[rig.count()][];
        double[] periods = new double[rig.count()];
        for (int sensor = 0; sensor < values.length; sensor++) {
            periods[sensor] =
                    Changes.NONE.with(times, values[sensor], 0, times.length).blankRepeats(times, values[sensor]);
            int[] rows = Screening.blankFaults(times, values[sensor], rig.diffusionTime(sensor), Double.NaN);
            faults[sensor] = Arrays.stream(rows).mapToDouble(row -> times[row]).toArray();
            int usable = times.length - missing[sensor] - rows.length;
            if (usable < FEWEST_READINGS) {
                throw new InvalidInputException("sensor " + rig.sensors().get(sensor) + " has " + usable
                        + " usable readings, and needs at least " + FEWEST_READINGS + ".");
            }
        }
        double duration = times[times.length - 1] - times[0];
        if (duration < rig.diffusionTime() / TOO_BRIEF) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "the log spans %.3g s, but heat takes about %.3g s to reach the first sensor. Check the units of its depth, the diffusivity and the times: a bare number is in metres and seconds.",
                    duration,
                    rig.diffusionTime() / 2));
        }
        TimeBins bins = TimeBins.none(rig.count()).with(times, values, 0, times.length, rig.binWidth());
        TemperatureScaling scaling = TemperatureScaling.of(bins);
        Steps read = bins.steps(rig, scaling);
        double[] quanta = Arrays.stream(values).mapToDouble(Jitter::quantum).toArray();
        Refinement none = Refinement.none(rig);
        SegmentSolver stated = new SegmentSolver(
                rig, none.current(), scaling, rig.surroundings().degreeOf(readings), quanta, read.duration(), alone);
        List<Jump> jumps = stated.jumps(read, List.of());
        Steps steps = Jump.cutOut(read, jumps);
        SegmentSolver solver =
                stated.believing(none.with(rig, steps, stated::fromUnknown).current());
        SensorFindings sensors = new SensorFindings(
                rig,
                scaling.scale(),
                steps,
                new SensorFindings.Screen(missing, faults, periods),
                jumps,
                Double.NEGATIVE_INFINITY);
        HistoryBuilder history = new HistoryBuilder(rig, scaling, steps, sensors, 0);
        solver.solve(steps, null, steps.size(), history);
        return history.build(
                times, solver, time -> SidewaysWarnings.seconds(time - times[0]) + " into the log", List.of());
    }
}
