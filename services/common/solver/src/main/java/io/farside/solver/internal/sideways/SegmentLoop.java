package io.farside.solver.internal.sideways;

import io.farside.solver.internal.sideways.series.Steps;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves any number of steps a stretch at a time, so that time and memory grow only as their number does. */
final class SegmentLoop {
    static final int STRETCH = 3072;

    /** The steps at a stretch's start that let the correlated noise and the weights settle. */
    static final int LEAD_IN = 64;

    /** The steps at its end that only inform those before them. */
    private static final int LOOK_AHEAD = 384;

    private SegmentLoop() {}

    /** Returns the course from which the last {@code open} steps, or a few more, can be solved again. */
    static CarryOver over(
            Steps steps, SegmentSolver solver, @Nullable CarryOver before, int open, HistoryBuilder findings) {
        CarryOver course = before == null || (before.start() == null && steps.size() > STRETCH)
                ? solver.search(liveliest(steps), null)
                : before;
        for (int origin = 0, done = 0; done < steps.size(); origin = done - LEAD_IN) {
            int end = Math.min(steps.size(), origin + STRETCH);
            boolean last = end == steps.size();
            int keep = last ? end : end - LOOK_AHEAD;
            SegmentSolver.Solved solved =
                    solver.solve(steps.slice(origin, end), course, keep - (last ? open : LEAD_IN) - 1 - origin);
            findings.take(solved, origin, done, keep);
            course = solved.course();
            done = keep;
        }
        return course;
    }

    /** A log that begins at rest says nothing there about the body. */
    private static Steps liveliest(Steps steps) {
        int last = Math.max(0, steps.size() - STRETCH);
        return IntStream.concat(
                        IntStream.iterate(0, from -> from < last, from -> from + STRETCH / 2), IntStream.of(last))
                .mapToObj(from -> steps.slice(from, Math.min(steps.size(), from + STRETCH)))
                .max(Comparator.comparingDouble(Steps::swing))
                .orElseThrow();
    }
}
