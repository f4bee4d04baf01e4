package io.farside.solver.internal.sideways.series;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A change in one sensor too sudden to have come through the body, as when rain reaches it or a plug is moved. Taken for
 * conduction, it would need a swing at the surface of many times its size.
 *
 * @param from the time of the last reading before it
 * @param to that of the first reading after it
 * @param size in the unit of the steps' values
 */
public record Jump(int sensor, double from, double to, double size) {
    private static final double QUICKEST = 0.07; // Of x²/D. Even a flash at the surface takes thrice this to rise
    /** The same, and what may follow, where the sensor has already moved as far by slow changes. A flash adds 0.18. */
    private static final double QUICKEST_AMID_SLOW = 0.2;

    private static final double GOES_ON_AMID_SLOW = 0.1;

    private static final int WIDEST = 64; // In readings
    private static final double NOISES = 9; // Of the usual third difference, which noise never reaches
    private static final double CALM = 3; // Empirical: times the third differences just before
    private static final double QUANTA = 6; // Rounding alone makes third differences of up to four
    private static final double GOES_ON = 0.2; // Of the jump. Conduction adds at least a third in as long again
    private static final double COMES_BACK = -0.6; // More than this, and it was a spike
    private static final double EVEN = 1.3; // How much longer than its neighbours a window may be
    private static final int REMEMBERED = 150; // Windows: a day of ten-minute rows
    private static final int WINDOWS_BEFORE = 5; // Two for the trend, and three to show that it was calm

    /** Those that are known, and any later ones that the steps show. {@code quanta} is in their unit. */
    public static List<Jump> among(Steps steps, Rig rig, double[] quanta, List<Jump> known) {
        List<Jump> jumps = new ArrayList<>(known);
        for (int sensor = 0; sensor < rig.count() - (rig.sources() - 1); sensor++) {
            double[] row = steps.values()[sensor];
            int[] read = IntStream.range(0, row.length)
                    .filter(step -> !Double.isNaN(row[step]))
                    .toArray();
            double[] values = Arrays.stream(read).mapToDouble(step -> row[step]).toArray();
            double[] times =
                    Arrays.stream(read).mapToDouble(step -> steps.times()[step]).toArray();
            double longest = QUICKEST_AMID_SLOW * rig.diffusionTime(sensor);
            double interval = Dense.quantile(Steps.gaps(times), 0.5);
            for (int width = 1; width <= WIDEST && width * interval <= longest; width += (width + 5) / 6) {
                double least = Math.max(NOISES * Math.sqrt(20) * Jitter.atLag(values, width), QUANTA * quanta[sensor]);
                for (int at = WINDOWS_BEFORE * width; at + 2 * width < values.length; at++) {
                    double size = suddenChange(
                            values, at, width, least, width * interval <= QUICKEST * rig.diffusionTime(sensor));
                    Jump jump = new Jump(sensor, times[at], times[at + width], size);
                    if (size != 0
                            && isEven(times, at, width)
                            && jump.to - jump.from <= EVEN * longest
                            && jumps.stream().noneMatch(jump::overlaps)
                            && !(rig.sources() > 1 && jump.isFromBehind(steps, read[at], read[at + width]))) {
                        jumps.add(jump);
                    }
                }
            }
        }
        return jumps;
    }

    /** How far the window after a reading leaves the parabola through those before, if it then stops; otherwise 0. */
    private static double suddenChange(double[] values, int at, int width, double least, boolean quickest) {
        IntToDoubleFunction rise = window -> values[at + (window + 1) * width] - values[at + window * width];
        IntToDoubleFunction jerk = window ->
                rise.applyAsDouble(window) - 2 * rise.applyAsDouble(window - 1) + rise.applyAsDouble(window - 2);
        double size = jerk.applyAsDouble(0);
        if (!(Math.abs(size) > least)) {
            return 0;
        }
        double after = (rise.applyAsDouble(1) - 3 * rise.applyAsDouble(-1) + 2 * rise.applyAsDouble(-2)) / size;
        boolean calm = IntStream.range(2 - WINDOWS_BEFORE, 0)
                .allMatch(window -> CALM * Math.abs(jerk.applyAsDouble(window)) < Math.abs(size));
        boolean stops = calm && after > COMES_BACK && after < (quickest ? GOES_ON : GOES_ON_AMID_SLOW);
        return stops && (quickest || movedSlowly(values, at, width, Math.abs(size))) ? size : 0;
    }

    /** Whether the readings up to one span half this size, with no change nearly as sudden. Repeated shots have those. */
    private static boolean movedSlowly(double[] values, int at, int width, double size) {
        double[] earlier = Arrays.copyOfRange(values, Math.max(0, at - REMEMBERED * width), at + 1);
        DoubleSummaryStatistics range = Arrays.stream(earlier).summaryStatistics();
        double[] jerks =
                Arrays.stream(Jitter.jerks(earlier, width)).map(Math::abs).toArray();
        return 2 * (range.getMax() - range.getMin()) > size && CALM * Dense.quantile(jerks, 1) < size;
    }

    private static boolean isEven(double[] times, int at, int width) {
        DoubleSummaryStatistics lengths = IntStream.rangeClosed(-2, 1)
                .mapToDouble(window -> times[at + (window + 1) * width] - times[at + window * width])
                .summaryStatistics();
        return lengths.getMax() < EVEN * lengths.getMin();
    }

    private boolean overlaps(Jump other) {
        return from <= other.to && other.from <= to;
    }

    /** Heat may enter right behind a measured back, and then it moves that sensor most. */
    private boolean isFromBehind(Steps steps, int first, int last) {
        double[] back = steps.values()[steps.values().length - 1];
        return (back[last] - back[first]) / size > 1;
    }

    /** The steps without the readings within a jump, and with the body's state unknown after it. */
    public static Steps cutOut(Steps steps, List<Jump> jumps) {
        Steps cut = jumps.isEmpty() ? steps : steps.slice(0, steps.size());
        for (Jump jump : jumps) {
            int first = steps.countUntil(jump.from);
            int after = steps.countUntil(Math.nextDown(jump.to));
            if (jump.to >= steps.times()[0] && after < steps.size()) {
                Arrays.fill(cut.values()[jump.sensor], Math.min(first, after), after, Double.NaN);
                cut.restarts().set(after);
            }
        }
        return cut;
    }
}
