package io.farside.solver.internal.sideways;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.series.Jitter;
import io.farside.solver.internal.sideways.series.Screening;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import io.farside.solver.internal.sideways.series.TimeBins;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Solves a log from end to end. */
public final class WholeLog {
    private static final int FEWEST_READINGS = 5; // The fewest that give two third differences to gauge noise by
    private static final double TOO_BRIEF = 30; // A log this much shorter than x²/D is likely in the wrong unit

    private WholeLog() {}

    public static SurfaceHistory solve(Rig rig, Readings readings) {
        double[] times = readings.times();
        double[][] values = rig.valuesOf(readings);
        int[] missing = Screening.missing(values);
        double[][] faults = new double[rig.count()][];
        for (int sensor = 0; sensor < values.length; sensor++) {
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
        Steps steps = bins.steps(rig, scaling);
        HistoryBuilder history = new HistoryBuilder(rig, scaling, steps, faults, Double.NEGATIVE_INFINITY);
        double[] quanta = Arrays.stream(values).mapToDouble(Jitter::quantum).toArray();
        new SegmentSolver(rig, scaling, quanta, steps.duration()).solve(steps, null, steps.size(), history);
        DoubleFunction<String> place = time -> SidewaysWarnings.seconds(time - times[0]) + " into the log";
        return history.build(times, rig.surroundings().degreeOf(readings), missing, place, List.of());
    }
}
