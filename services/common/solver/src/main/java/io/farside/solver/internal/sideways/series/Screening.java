package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the readings that are faults of a sensor, before they can bend the fit. */
public final class Screening {
    private static final int SIDE = 4; // The neighbours on each side that a reading is judged by
    private static final double QUICK = 20; // Empirical: with this many readings in x²/D, a real pulse spans several
    private static final double SPIKE = 7; // In noise deviations, which Gaussian noise never reaches
    private static final double SPIKE_SPREADS = 3; // Empirical: and in its neighbours' ranges, to spare a sharp turn
    private static final double CALM = 5; // In noise deviations: a neighbour within this has no tail
    private static final double ROUNDING = 1e-9; // Of a reading. A smaller spike is only arithmetic
    private static final double JERK_ROUNDING = 1e-10; // The same for a third difference
    static final int SHORTEST_STUCK = 12; // Empirical
    private static final int WITNESSES = 36; // The readings beside a still spell that show what is usual
    private static final double FALSE_ALARM = 1e-3; // The chance that a log has a run so long by luck
    private static final double JUMP = 4; // Empirical: a sensor that catches up moves this many usual steps
    private static final double RESTLESS = 2.5; // Empirical: noise's median jerk, over the least that rounding makes

    private Screening() {}

    /**
     * Sets the faulty readings to NaN, and returns their rows.
     *
     * @param diffusionTime x²/D of the sensor, in seconds
     * @param stuckAt a value at which it has been stuck before, or NaN
     */
    public static int[] blankFaults(double[] times, double[] readings, double diffusionTime, double stuckAt) {
        int[] rows = IntStream.range(0, readings.length)
                .filter(row -> !Double.isNaN(readings[row]))
                .toArray();
        double[] values = Arrays.stream(rows).mapToDouble(row -> readings[row]).toArray();
        BitSet found = stuck(values, stuckAt);
        int[] live = IntStream.range(0, rows.length).filter(i -> !found.get(i)).toArray();
        double[] rest = Arrays.stream(live).mapToDouble(i -> values[i]).toArray();
        double noise = Math.max(Jitter.of(rest), Jitter.quantum(rest) / 2);
        for (int i = 0; rest.length > 2 * SIDE && i < rest.length; i++) {
            int from = Math.max(0, Math.min(rest.length - 2 * SIDE - 1, i - SIDE));
            double interval = (times[rows[live[from + 2 * SIDE]]] - times[rows[live[from]]]) / (2 * SIDE);
            if (isSpike(rest, i, from, noise, isQuick(interval, diffusionTime))) {
                found.set(live[i]);
            }
        }
        found.stream().forEach(i -> readings[rows[i]] = Double.NaN);
        return found.stream().map(i -> rows[i]).toArray();
    }

    /** How many readings each sensor lacks. */
    public static int[] missing(double[][] readings) {
        return Arrays.stream(readings)
                .mapToInt(row -> (int) count(0, row.length, i -> Double.isNaN(row[i])))
                .toArray();
    }

    /** Whether nothing at the surface can show in one reading alone. */
    public static boolean isQuick(double interval, double diffusionTime) {
        return interval < diffusionTime / QUICK;
    }

    /**
     * A median passes steps and ramps, so only what goes and comes back stands out. Where sampling is slow enough for a
     * real pulse to be as brief, it must also leave no tail.
     */
    private static boolean isSpike(double[] values, int at, int from, double noise, boolean quickSampling) {
        double[] around = Arrays.copyOfRange(values, from, from + 2 * SIDE + 1);
        Arrays.sort(around);
        double median = around[SIDE];
        double height = Math.abs(values[at] - median);
        double spread = around[SIDE + 2] - around[SIDE - 2];
        if (height <= SPIKE * noise + SPIKE_SPREADS * spread || height <= ROUNDING * Math.abs(median)) {
            return false;
        }
        double calm = CALM * noise + spread;
        int before = at > 0 && Math.abs(values[at - 1] - median) > height / 2 ? at - 2 : at - 1;
        int after = at + 1 < values.length && Math.abs(values[at + 1] - median) > height / 2 ? at + 2 : at + 1;
        boolean sudden = before < 0 || Math.abs(values[before] - median) <= calm;
        if (after >= values.length) {
            // Two new readings that agree are the start of a real rise.
            return sudden && after - before == 2;
        }
        return (quickSampling && at == from + SIDE) || (sudden && Math.abs(values[after] - median) <= calm);
    }

    /** A sensor that is otherwise never still, and then repeats one value. */
    private static BitSet stuck(double[] values, double stuckAt) {
        BitSet found = new BitSet();
        // In a long log of a coarse sensor, long runs come by chance. Short runs show how often it repeats itself.
        double pairs = count(2, values.length, i -> values[i] == values[i - 1] && values[i - 1] != values[i - 2]);
        double changes = count(1, values.length, i -> values[i] != values[i - 1]);
        // The margins are empirical. They overstate the chance of a repeat, but keep it from certainty.
        double chance = Math.min(0.8, 1.5 * pairs / (changes + 10));
        double shortest = Math.max(SHORTEST_STUCK, Math.log(FALSE_ALARM / (changes + 1)) / Math.log(chance));
        for (int start = 0, end = 0; start < values.length; start = end) {
            while (end < values.length && values[end] == values[start]) {
                end++;
            }
            if (end - start >= shortest
                    && (values[start] == stuckAt
                            || restless(values, start - WITNESSES, start)
                            || restless(values, end, end + WITNESSES)
                            || catchesUp(values, start, end))) {
                found.set(start, end);
            }
        }
        return found;
    }

    /** It was moving, stopped dead, and then jumped. */
    private static boolean catchesUp(double[] values, int start, int end) {
        return start >= SIDE
                && end + SIDE < values.length
                && IntStream.range(start - SIDE, start - 1).allMatch(i -> values[i] != values[i + 1])
                && IntStream.range(end, end + SIDE)
                        .allMatch(i -> values[i] != values[i + 1]
                                && JUMP * Math.abs(values[i + 1] - values[i]) < Math.abs(values[end] - values[start]));
    }

    /** Whether there is noise, on whatever slope, that is more than the rounding of a smooth curve. */
    private static boolean restless(double[] values, int from, int to) {
        if (from < 0 || to > values.length) {
            return false;
        }
        double[] jerks = Jitter.jerks(Arrays.copyOfRange(values, from, to), 1);
        long turns = count(1, jerks.length, i -> Math.signum(jerks[i]) * jerks[i - 1] < 0);
        double[] sizes = Arrays.stream(jerks).map(Math::abs).toArray();
        double rounding = JERK_ROUNDING * (Math.abs(values[from]) + Math.abs(values[to - 1]));
        double least =
                Arrays.stream(sizes).filter(size -> size > rounding).min().orElse(Double.POSITIVE_INFINITY);
        long repeats = count(from + 1, to, i -> values[i] == values[i - 1]);
        return 5 * repeats < to - from && 2 * turns > jerks.length && Dense.quantile(sizes, 0.5) > RESTLESS * least;
    }

    private static long count(int from, int to, IntPredicate test) {
        return IntStream.range(from, to).filter(test).count();
    }
}
