package io.farside.report.probe;

import io.farside.events.v1.ProbeDefinition;
import io.farside.solver.Reading;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.internal.engine.HistoryResult;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The point of a history that is nearest to a limit, or furthest past it. */
record Peak(Reading reading, String time) {
    /** A band this many times the usual one marks a guess, such as the start of a log, whose value means little. */
    private static final double WIDE = 3;

    /**
     * Any point that is surely past the limit counts, unless an alert has covered it: one that a revision has moved,
     * and one that is newer than the running estimate. Failing that, the points since the reading before count.
     *
     * @param judged the time of the reading before, and {@code alerted} that of the last in alert, in nanoseconds
     */
    static Peak of(HistoryResult history, ProbeDefinition.Limit limit, long judged, long alerted) {
        SurfaceHistory.Curve curve = history.revised().orElseThrow().temperature();
        double[] values = curve.values();
        double[] deviations = curve.deviations();
        long[] times = history.instants();
        int running = history.running().orElseThrow();
        IntFunction<Reading> at = row -> new Reading(values[row], deviations[row]);
        Comparator<Integer> byExcess = Comparator.comparingDouble(row -> ProbeReading.excess(limit, at.apply(row)));

        Optional<Integer> past = IntStream.range(0, times.length)
                .filter(row -> times[row] > alerted)
                .filter(row -> ProbeReading.probability(limit, at.apply(row)) >= limit.getRaiseAt())
                .boxed()
                .max(byExcess);
        int worst = past.orElseGet(() -> {
            int[] recent = IntStream.rangeClosed(0, running)
                    .filter(row -> times[row] > judged || row == running)
                    .toArray();
            double[] widths = Arrays.stream(recent)
                    .mapToDouble(row -> deviations[row])
                    .sorted()
                    .toArray();
            return Arrays.stream(recent)
                    .filter(row -> deviations[row] <= WIDE * widths[widths.length / 2])
                    .boxed()
                    .max(byExcess)
                    .orElse(running);
        });
        return new Peak(at.apply(worst), HistoryTimes.spell(times[worst]));
    }
}
