package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Finds the readings that are faults of a sensor, before they can bend the fit. */
public final class Screening {
    /** The neighbours on each side that a reading is judged by. */
    private static final int SIDE = 4;

    static final int SHORTEST_STUCK = 12;

    /** The readings beside a still spell that show what the sensor is usually like. */
    private static final int WITNESSES = 36;

    private Screening() {}

    /**
     * @param diffusionTime x²/D of the sensor, in seconds
     * @param stuckAt a value at which it has been stuck before, or NaN
     */
    public static BitSet faults(double[] times, double[] readings, double diffusionTime, double stuckAt) {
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
        BitSet faults = new BitSet();
        found.stream().forEach(i -> faults.set(rows[i]));
        return faults;
    }

    /** Whether nothing at the surface can show in one reading alone. */
    public static boolean isQuick(double interval, double diffusionTime) {
        return interval < diffusionTime / 20;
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
        if (height <= 7 * noise + 3 * spread || height <= 1e-9 * Math.abs(median)) {
            return false;
        }
        double calm = 5 * noise + spread;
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
        double pairs = IntStream.range(2, values.length)
                .filter(i -> values[i] == values[i - 1] && values[i - 1] != values[i - 2])
                .count();
        double changes = IntStream.range(1, values.length)
                .filter(i -> values[i] != values[i - 1])
                .count();
        double chance = Math.min(0.8, 1.5 * pairs / (changes + 10));
        double shortest = Math.max(SHORTEST_STUCK, Math.log(1e-3 / (changes + 1)) / Math.log(chance));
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
                                && 4 * Math.abs(values[i + 1] - values[i]) < Math.abs(values[end] - values[start]));
    }

    /** Whether there is noise, on whatever slope, that is more than the rounding of a smooth curve. */
    private static boolean restless(double[] values, int from, int to) {
        if (from < 0 || to > values.length) {
            return false;
        }
        double[] jerks = IntStream.range(from + 3, to)
                .mapToDouble(i -> values[i] - 3 * values[i - 1] + 3 * values[i - 2] - values[i - 3])
                .toArray();
        long turns = IntStream.range(1, jerks.length)
                .filter(i -> Math.signum(jerks[i]) * jerks[i - 1] < 0)
                .count();
        double[] sizes = Arrays.stream(jerks).map(Math::abs).toArray();
        double rounding = 1e-10 * (Math.abs(values[from]) + Math.abs(values[to - 1]));
        double least =
                Arrays.stream(sizes).filter(size -> size > rounding).min().orElse(Double.POSITIVE_INFINITY);
        long repeats = IntStream.range(from + 1, to)
                .filter(i -> values[i] == values[i - 1])
                .count();
        return 5 * repeats < to - from && 2 * turns > jerks.length && Vectors.quantile(sizes, 0.5) > 2.5 * least;
    }
}
