package io.farside.report.probe;

import static io.farside.report.probe.ProbeState.ALERT;
import static io.farside.report.probe.ProbeState.OK;
import static io.farside.report.probe.ProbeState.UNKNOWN;
import static io.farside.report.probe.Samples.STREAM;
import static io.farside.report.probe.Samples.probe;
import static io.farside.report.probe.Samples.stream;
import static io.farside.report.probe.Samples.surface;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.farside.events.v1.Frame;
import io.farside.events.v1.SensorSetup;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.internal.engine.Result;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class WatchTest {
    private static final long SECOND = 1000;
    private static final long MINUTE = 60 * SECOND;
    private static final Acknowledgement SEEN = new Acknowledgement("now", "On my way");

    private final Watch watch = new Watch();
    private StreamDefinition stream = STREAM;
    private long now = SECOND;

    @Test
    void aNewProbeIsUnknownButNoNewsUntilItsStreamIsOverdue() {
        define(STREAM);
        watch.pass(now + 15 * MINUTE);
        assertThat(reading().state()).isEqualTo(UNKNOWN);
        assertThat(told()).isEmpty();

        watch.pass(now + 16 * MINUTE);
        watch.pass(now + 17 * MINUTE);
        assertThat(watch.changes()).extracting(Change::reason).containsExactly("The stream has never had a result.");
    }

    @Test
    void aSoundStartIsNoNewsButOneThatNeverEndsIs() {
        define(STREAM);
        hear(Samples.WARMING);
        assertThat(told()).isEmpty();

        now += 16 * MINUTE;
        hear(Samples.WARMING);
        assertThat(told()).containsExactly(UNKNOWN);
    }

    @Test
    void eachChangeIsToldOnceAndFailuresHoldTheAlert() {
        define(STREAM);
        hear(surface(20));
        hear(surface(90));
        hear(surface(91));
        fail();
        fail();
        watch.pass(now + 16 * MINUTE);
        hear(surface(20));

        assertThat(watch.changes())
                .extracting(Change::state, Change::alert, Change::value)
                .containsExactly(tuple(ALERT, true, 90.0), tuple(UNKNOWN, true, null), tuple(OK, false, 20.0));
    }

    @Test
    void anAcknowledgementClearsNothingAndEndsWithItsSpell() {
        define(STREAM);
        hear(surface(20));
        assertThat(watch.acknowledge("wall", SEEN)).isEmpty();

        hear(surface(90));
        watch.acknowledge("wall", SEEN);
        hear(surface(91));
        assertThat(watch.statuses().get(0).acknowledged()).isEqualTo(SEEN);
        assertThat(reading().state()).isEqualTo(ALERT);

        fail();
        assertThat(watch.statuses().get(0).acknowledged()).isNull();
    }

    @Test
    void aRedefinitionKeepsAnAlertOrTellsThatItIsGone() {
        define(STREAM);
        hear(surface(90));
        define(stream("same", probe(true, 80)));
        assertThat(told()).containsExactly(ALERT);

        define(stream("moved", probe(true, 80).toBuilder().setStatistic("max").build()));
        hear(surface(90));
        define(stream("raised", probe(true, 100)));
        hear(surface(90));
        define(stream("removed"));

        assertThat(watch.changes())
                .extracting(Change::state, Change::alert)
                .containsExactly(
                        tuple(ALERT, true),
                        tuple(UNKNOWN, true),
                        tuple(ALERT, true),
                        tuple(UNKNOWN, false),
                        tuple(OK, false),
                        tuple(UNKNOWN, false));
    }

    @Test
    void aProbeWithoutALimitHasAStateButIsNoNews() {
        define(stream("plain", probe(true, 80).toBuilder().clearLimit().build()));
        hear(surface(90));
        assertThat(reading().state()).isEqualTo(OK);
        fail();
        assertThat(reading().state()).isEqualTo(UNKNOWN);
        assertThat(told()).isEmpty();
    }

    @Test
    void postedFramesSetTheirOwnPaceWhichOneOutageDoesNotSlow() {
        define(STREAM);
        for (long gap : new long[] {0, MINUTE, MINUTE, 600 * MINUTE, SECOND}) {
            now += gap;
            hear(surface(20));
        }

        assertThat(watch.due() - now).isEqualTo(3 * MINUTE);
    }

    @Test
    void aWindowAndAHoldSetThePaceUnlessItIsStated() {
        long minute = Duration.ofMinutes(1).toNanos();
        define(STREAM.toBuilder()
                .setLive(SensorSetup.newBuilder().setWindowNanos(minute).setGraceNanos(minute))
                .build());
        watch.hear(new Evidence.Solved(
                Frame.newBuilder().setStandsNanos(15 * minute).build(), now, Readings.NONE));
        assertThat(watch.due() - now).isEqualTo(21 * MINUTE);

        define(stream.toBuilder()
                .setRevision("stated")
                .setSilentAfterNanos(minute)
                .build());
        assertThat(watch.due() - now).isEqualTo(MINUTE);
    }

    @Test
    void aShortWindowIsGivenTimeForItsFirstResult() {
        define(STREAM.toBuilder()
                .setLive(SensorSetup.newBuilder().setWindowNanos(1000))
                .build());
        assertThat(watch.due() - now).isEqualTo(30 * SECOND);

        hear(surface(20));
        assertThat(watch.due() - now).isEqualTo(10 * SECOND);
    }

    private void define(StreamDefinition definition) {
        stream = definition;
        watch.define(definition, now);
    }

    private void hear(Result result) {
        watch.hear(new Evidence.Solved(
                Frame.getDefaultInstance(), now, watch.newest().next(stream, result, Frame.getDefaultInstance())));
    }

    private void fail() {
        watch.hear(new Evidence.Failed(Frame.getDefaultInstance(), now, "The frame failed."));
    }

    private ProbeReading reading() {
        return watch.statuses().get(0).reading();
    }

    private List<ProbeState> told() {
        return watch.changes().stream().map(Change::state).toList();
    }
}
