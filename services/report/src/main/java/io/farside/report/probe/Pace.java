package io.farside.report.probe;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.farside.events.v1.SensorSetup;
import io.farside.events.v1.StreamDefinition;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * How often a stream has results, and so when it has fallen silent. Zero stands for none.
 *
 * @param stated the definition's {@code silentAfter}
 * @param turn the definition's window plus grace
 * @param begun when the stream was first watched
 * @param heard when its newest result was stored
 * @param accepted when that frame was accepted. Gaps are reckoned from this, since a backlog is stored in a rush
 * @param gaps between its newest frames
 * @param stands how long its sensors may be quiet because nothing changes
 */
record Pace(long stated, long turn, long begun, long heard, long accepted, List<Long> gaps, long stands) {
    static final Pace NONE = new Pace(0, 0, 0, 0, 0, List.of(), 0);

    /** One frame that is missed and one that is late are not yet a silence. */
    private static final int MISSED = 3;

    /** Less would take a rebalance or a slow solve for a silence. */
    private static final Duration LEAST_WITH_WINDOW = Duration.ofSeconds(10);

    /** Posted frames promise no pace, and often come in bursts. */
    private static final Duration LEAST_WHEN_POSTED = Duration.ofSeconds(30);

    /** A first frame is slow to solve, above all in services that have only just started. */
    private static final Duration LEAST_AT_FIRST = Duration.ofSeconds(30);

    private static final Duration UNTIL_KNOWN = Duration.ofMinutes(15);
    private static final int FEWEST_GAPS = 3;
    private static final int MOST_GAPS = 16;

    Pace {
        gaps = requireNonNullElse(gaps, List.of());
    }

    Pace under(StreamDefinition stream, long now) {
        SensorSetup live = stream.getLive();
        long window = stream.hasLive() ? Math.max(1, NANOSECONDS.toMillis(live.getWindowNanos())) : 0;
        return new Pace(
                NANOSECONDS.toMillis(stream.getSilentAfterNanos()),
                window + NANOSECONDS.toMillis(live.getGraceNanos()),
                begun == 0 ? now : begun,
                heard,
                accepted,
                gaps,
                stands);
    }

    Pace after(Evidence evidence) {
        long known = evidence.frame().getAcceptedEpochMillis();
        long arrival = known > 0 ? known : evidence.stored();
        List<Long> recent = accepted == 0
                ? gaps
                : Stream.concat(Stream.of(Math.max(0, arrival - accepted)), gaps.stream())
                        .limit(MOST_GAPS)
                        .toList();
        long quiet = NANOSECONDS.toMillis(evidence.frame().getStandsNanos());
        return new Pace(stated, turn, begun, evidence.stored(), arrival, recent, quiet);
    }

    /** How long the stream may go without a result. */
    long patience() {
        if (stated > 0) {
            return stated;
        }
        if (turn > 0) {
            Duration least = heard == 0 ? LEAST_AT_FIRST : LEAST_WITH_WINDOW;
            return Math.max(least.toMillis(), MISSED * turn) + stands;
        }
        if (gaps.size() < FEWEST_GAPS) {
            return UNTIL_KNOWN.toMillis();
        }
        // The second longest, so that one outage does not teach it to sit through the next.
        long usual = gaps.stream().sorted().toList().get(gaps.size() - 2);
        return Math.max(LEAST_WHEN_POSTED.toMillis(), MISSED * usual);
    }

    long due() {
        return (heard == 0 ? begun : heard) + patience();
    }
}
