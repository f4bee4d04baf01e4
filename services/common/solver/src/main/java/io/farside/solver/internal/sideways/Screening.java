package io.farside.solver.internal.sideways;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Finds the readings that are faults of a sensor, before they can bend the fit. */
final class Screening {
    /** The neighbours on each side that a reading is judged by. */
    private static final int SIDE = 4;

    static final int SHORTEST_STUCK = 12;

    private Screening() {}

    /**
     * @param diffusionTime x²/D of the sensor, in seconds
     * @param stuckAt the value at which it is known to be stuck when these readings begin, or NaN
     */
    static BitSet faults(double[] times, double[] readings, double diffusionTime, double stuckAt) {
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
    static boolean isQuick(double interval, double diffusionTime) {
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
        for (int start = 0, end = 0; start < values.length; start = end) {
            while (end < values.length && values[end] == values[start]) {
                end++;
            }
            boolean known = start == 0 && values[0] == stuckAt;
            if (known
                    || (end - start >= SHORTEST_STUCK
                            && (restless(values, start - 24, start)
                                    || restless(values, end, end + 24)
                                    || catchesUp(values, start, end)))) {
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

    private static boolean restless(double[] values, int from, int to) {
        if (from < 0 || to > values.length) {
            return false;
        }
        int repeats = 0;
        int turns = 0;
        for (int i = from + 2; i < to; i++) {
            double change = Math.signum(values[i] - values[i - 1]);
            repeats += change == 0 ? 1 : 0;
            turns += change * (values[i - 1] - values[i - 2]) < 0 ? 1 : 0;
        }
        return repeats <= 2 && turns >= 9;
    }
}
