package io.farside.solver.internal.sideways.series;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Screens and bins a stream's rows as they come. A reading is told from a fault by those after it, so the newest are
 * judged again with each frame.
 *
 * @param tail the newest rows, as they were read
 * @param settled how many of those are in a bin for good
 * @param open the last bin of the settled rows, if there is one
 * @param stuckAt for each sensor, the value at which it was last stuck, or NaN
 * @param changes each sensor's newest, which for a slow channel reach back beyond the tail
 */
public record LiveScreen(
        Readings tail, int settled, TimeBins open, double[] stuckAt, double[] quanta, List<Changes> changes) {
    private static final int MOST_CHANGES = 32; // Enough to tell a beat from chance
    private static final int TAIL = 96; // Room for a stuck spell and its witnesses
    private static final int UNSETTLED = Screening.SHORTEST_STUCK + 4; // Later rows can still show these as faults

    /** A frame's rows, and the screen for the next frame. */
    public record Outcome(Screened screened, LiveScreen next) {}

    public static LiveScreen empty(Rig rig) {
        double[] nowhere = new double[rig.count()];
        Arrays.fill(nowhere, Double.NaN);
        Readings none = new Readings(new double[0], Collections.nCopies(rig.count(), new double[0]), 1);
        return new LiveScreen(
                none,
                0,
                TimeBins.none(rig.count()),
                nowhere,
                new double[rig.count()],
                Collections.nCopies(rig.count(), Changes.NONE));
    }

    /** Throws {@link InvalidInputException} if the frame has no row after those so far, or is in another unit. */
    public Outcome add(Rig rig, Readings frame) {
        int known = tail.times().length;
        double newest = known == 0 ? Double.NEGATIVE_INFINITY : tail.times()[known - 1];
        int late = (int)
                Arrays.stream(frame.times()).filter(time -> time <= newest).count();
        if (late == frame.times().length) {
            throw new InvalidInputException(
                    "no row of this frame is later than the stream's newest reading. A stream's time only moves forward, so send an older log to a new stream.");
        }
        double degree = rig.surroundings().degreeOf(frame);
        if (known > 0 && degree != tail.degree()) {
            throw new InvalidInputException(
                    "this frame and the earlier ones differ in whether they say °F. Set temperatureUnit.");
        }
        double[] times = joined(tail.times(), frame.times(), late);
        double[][] raw = rig.valuesOf(frame);
        int[] missing = Screening.missing(Steps.slice(raw, late, frame.times().length));
        Arrays.setAll(raw, sensor -> joined(tail.values().get(sensor), raw[sensor], late));
        int firm = Math.max(settled, times.length - UNSETTLED);
        double[][] clean = Steps.slice(raw, 0, times.length);
        double[][] dropped = new double[raw.length][];
        double[] stuck = stuckAt.clone();
        double[] steps = quanta.clone();
        int from = Math.max(0, times.length - TAIL);
        double[] periods = new double[raw.length];
        List<Changes> newer = new ArrayList<>();
        for (int sensor = 0; sensor < raw.length; sensor++) {
            newer.add(changes.get(sensor).with(times, raw[sensor], known, MOST_CHANGES));
            periods[sensor] = newer.get(sensor).blankRepeats(times, clean[sensor]);
            int[] faults = Screening.blankFaults(times, clean[sensor], rig.diffusionTime(sensor), stuckAt[sensor]);
            dropped[sensor] = Arrays.stream(faults)
                    .filter(row -> row >= settled && row < firm)
                    .mapToDouble(row -> times[row])
                    .toArray();
            // Once a stuck spell fills the tail, nothing else shows that the sensor is usually restless.
            for (int i = 1; i < faults.length; i++) {
                double value = raw[sensor][faults[i]];
                stuck[sensor] = value == raw[sensor][faults[i - 1]] ? value : stuck[sensor];
            }
            double quantum = Jitter.quantum(clean[sensor]);
            steps[sensor] = quantum > 0 ? quantum : quanta[sensor];
        }
        TimeBins firmBins = open.with(times, clean, settled, firm, rig.binWidth());
        Readings nextTail = new Readings(
                Arrays.copyOfRange(times, from, times.length), List.of(Steps.slice(raw, from, times.length)), degree);
        TimeBins bins = firmBins.with(times, clean, firm, times.length, rig.binWidth());
        TimeBins lastFirm = firmBins.slice(Math.max(0, firmBins.size() - 1), firmBins.size());
        double revisedFrom = open.size() > 0 ? open.opened()[0] : times[0];
        return new Outcome(
                new Screened(
                        bins, revisedFrom, times[times.length - 1], degree, steps, missing, dropped, periods, late),
                new LiveScreen(nextTail, firm - from, lastFirm, stuck, steps, newer));
    }

    private static double[] joined(double[] earlier, double[] later, int skipped) {
        return DoubleStream.concat(Arrays.stream(earlier), Arrays.stream(later).skip(skipped))
                .toArray();
    }
}
