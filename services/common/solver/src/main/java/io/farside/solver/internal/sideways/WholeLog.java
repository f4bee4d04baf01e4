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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** Solves a log from end to end. */
public final class WholeLog {
    private static final int FEWEST_READINGS = 5;

    private WholeLog() {}

    public static SurfaceHistory solve(Rig rig, Readings readings) {
        double[] times = readings.times();
        double[][] values = rig.valuesOf(readings);
        int[] missing = new int[rig.count()];
        List<BitSet> faults = new ArrayList<>();
        for (int sensor = 0; sensor < values.length; sensor++) {
            double[] column = values[sensor];
            missing[sensor] = (int) Arrays.stream(column).filter(Double::isNaN).count();
            faults.add(Screening.faults(times, column, rig.diffusionTime(sensor), Double.NaN));
            faults.get(sensor).stream().forEach(row -> column[row] = Double.NaN);
            int usable = times.length - missing[sensor] - faults.get(sensor).cardinality();
            if (usable < FEWEST_READINGS) {
                throw new InvalidInputException("sensor " + rig.sensors().get(sensor) + " has " + usable
                        + " usable readings, and needs at least " + FEWEST_READINGS + ".");
            }
        }
        double duration = times[times.length - 1] - times[0];
        if (duration < rig.diffusionTime() / 30) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "the log spans %.3g s, but heat takes about %.3g s to reach the first sensor. Check the units of its depth, the diffusivity and the times: a bare number is in metres and seconds.",
                    duration,
                    rig.diffusionTime() / 2));
        }
        TimeBins bins = TimeBins.none(rig.count()).with(times, values, 0, times.length, rig.binWidth());
        TemperatureScaling gauge = TemperatureScaling.of(bins);
        Steps steps = bins.steps(rig, gauge);
        HistoryBuilder findings = new HistoryBuilder(rig, gauge, steps, Double.NEGATIVE_INFINITY);
        for (int sensor = 0; sensor < values.length; sensor++) {
            for (int row : faults.get(sensor).stream().toArray()) {
                findings.drop(sensor, times[row]);
            }
        }
        double[] quanta = Arrays.stream(values).mapToDouble(Jitter::quantum).toArray();
        SegmentLoop.over(steps, new SegmentSolver(rig, gauge, quanta, steps.duration()), null, steps.size(), findings);
        return findings.history(
                times,
                rig.surroundings().degreeOf(readings),
                missing,
                time -> SidewaysWarnings.seconds(time - times[0]) + " into the log",
                List.of());
    }
}
