package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Readings averaged over intervals too short for the surface to show within them. Each array but the first has a row for
 * each sensor.
 *
 * @param opened the time of each bin's first reading, in seconds
 * @param lags the mean time of a sensor's readings, after that
 */
public record TimeBins(double[] opened, double[][] lags, double[][] means, int[][] counts) {
    private static final int LONGEST_BRIDGE = 300; // Empirical: in usual steps. Ten times this while the body remembers
    private static final int MOST_PIERS = 100; // Bounds the steps that one gap costs
    private static final double PIER_MARGIN = 0.3; // Empirical: a gap of 1.7 usual steps gets a pier
    private static final double USUAL = 0.75; // The quantile of the gaps. Above the median, as rows can come in pairs
    private static final double FINEST_PIERS = 50; // Empirical: in the diffusion time. More would add nothing
    private static final double WIDTH_MARGIN = 1e-6; // Else rounding decides, if the width is a whole number of rows

    public static TimeBins none(int sensors) {
        return new TimeBins(new double[0], new double[sensors][0], new double[sensors][0], new int[sensors][0]);
    }

    public int size() {
        return opened.length;
    }

    /** A copy of a range, which may reach past the end. */
    TimeBins slice(int from, int to) {
        return new TimeBins(
                Arrays.copyOfRange(opened, from, to),
                Steps.slice(lags, from, to),
                Steps.slice(means, from, to),
                Steps.slice(counts, from, to));
    }

    /** With the rows of a range added, which must be later than all so far. */
    public TimeBins with(double[] times, double[][] values, int from, int to, double width) {
        TimeBins grown = slice(0, size() + to - from);
        int last = size() - 1;
        for (int row = from; row < to; row++) {
            for (int sensor = 0; sensor < values.length; sensor++) {
                if (Double.isNaN(values[sensor][row])) {
                    continue;
                }
                if (last < 0 || times[row] - grown.opened[last] > width * (1 - WIDTH_MARGIN)) {
                    grown.opened[++last] = times[row];
                }
                int count = ++grown.counts[sensor][last];
                grown.lags[sensor][last] += (times[row] - grown.opened[last] - grown.lags[sensor][last]) / count;
                grown.means[sensor][last] += (values[sensor][row] - grown.means[sensor][last]) / count;
            }
        }
        return grown.slice(0, last + 1);
    }

    /** With others in place of all that were opened at or after a time. */
    public TimeBins revisedBy(TimeBins newer, double from) {
        int kept = (int) Arrays.stream(opened).filter(time -> time < from).count();
        TimeBins joined = slice(0, kept + newer.size());
        System.arraycopy(newer.opened, 0, joined.opened, kept, newer.size());
        for (int sensor = 0; sensor < counts.length; sensor++) {
            System.arraycopy(newer.lags[sensor], 0, joined.lags[sensor], kept, newer.size());
            System.arraycopy(newer.means[sensor], 0, joined.means[sensor], kept, newer.size());
            System.arraycopy(newer.counts[sensor], 0, joined.counts[sensor], kept, newer.size());
        }
        return joined;
    }

    /** From the last bin that is no later than a time, but never fewer than a stream starts with. */
    public TimeBins since(double time, int fewest) {
        int first = 0;
        while (first + fewest < size() && time(first + 1) <= time) {
            first++;
        }
        return slice(first, size());
    }

    /** The mean time of a bin's readings. */
    public double time(int bin) {
        double lag = 0;
        int total = 0;
        for (int sensor = 0; sensor < counts.length; sensor++) {
            lag += counts[sensor][bin] * lags[sensor][bin];
            total += counts[sensor][bin];
        }
        return opened[bin] + lag / total;
    }

    /** A step for each bin, and more to carry the fluxes across gaps. */
    public Steps steps(Rig rig, TemperatureScaling scaling) {
        double[] times = IntStream.range(0, size()).mapToDouble(this::time).toArray();
        double[] gaps = Steps.gaps(times);
        double usual = Math.max(Dense.quantile(gaps, USUAL), rig.diffusionTime() / FINEST_PIERS);
        double memory = rig.diffusionTime(rig.count() - 1);
        double longest = Math.max(LONGEST_BRIDGE * usual, Math.min(memory, 10 * LONGEST_BRIDGE * usual));
        DoubleStream.Builder stops = DoubleStream.builder().add(times[0]);
        int[] places = new int[size()];
        BitSet restarts = new BitSet();
        for (int bin = 1; bin < size(); bin++) {
            double gap = gaps[bin - 1];
            int parts = gap > longest ? 1 : (int) Math.max(1, Math.min(MOST_PIERS, gap / usual + PIER_MARGIN));
            for (int part = 1; part < parts; part++) {
                stops.add(times[bin - 1] + gap * part / parts);
            }
            stops.add(times[bin]);
            places[bin] = places[bin - 1] + parts;
            restarts.set(places[bin], gap > longest);
        }
        double[] all = stops.build().toArray();
        double[][] values = new double[means.length][all.length];
        int[][] read = new int[means.length][all.length];
        for (int sensor = 0; sensor < means.length; sensor++) {
            Arrays.fill(values[sensor], Double.NaN);
            for (int bin = 0; bin < size(); bin++) {
                if (counts[sensor][bin] > 0) {
                    values[sensor][places[bin]] = scaling.inward(meanAt(sensor, bin, times[bin]));
                    read[sensor][places[bin]] = counts[sensor][bin];
                }
            }
        }
        return new Steps(all, values, read, restarts);
    }

    /** A sensor that missed part of a bin has its mean at another time than the rest, so move it along its slope. */
    private double meanAt(int sensor, int bin, double time) {
        int before = bin > 0 && counts[sensor][bin - 1] > 0 ? bin - 1 : bin;
        int after = bin + 1 < size() && counts[sensor][bin + 1] > 0 ? bin + 1 : bin;
        double run = opened[after] + lags[sensor][after] - opened[before] - lags[sensor][before];
        double shift = time - opened[bin] - lags[sensor][bin];
        double rise = means[sensor][after] - means[sensor][before];
        return means[sensor][bin] + (run > 2 * Math.abs(shift) ? shift / run * rise : 0);
    }
}
