package io.farside.report.probe;

import static io.farside.report.probe.ProbeState.ALERT;
import static io.farside.report.probe.ProbeState.OK;
import static io.farside.report.probe.ProbeState.UNKNOWN;
import static io.farside.report.probe.Samples.STREAM;
import static io.farside.report.probe.Samples.probe;
import static io.farside.report.probe.Samples.stream;
import static io.farside.report.probe.Samples.surface;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.events.v1.Frame;
import io.farside.events.v1.ProbeDefinition;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.Field;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Engine;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.Result;
import io.farside.solver.internal.engine.StreamState;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ReadingsTest {
    private static final Frame POSTED = Frame.getDefaultInstance();

    private Readings readings = Readings.NONE;

    @Test
    void anExcursionBetweenTwoReadingsRaisesOneAlert() {
        ProbeReading brief = read(surface(20, 90, 95, 30));

        assertThat(brief)
                .extracting(ProbeReading::state, ProbeReading::value, ProbeReading::peak, ProbeReading::peakTime)
                .containsExactly(ALERT, 30.0, 95.0, "2");
        assertThat(read(surface(20, 90, 95, 30, 35, 25)))
                .extracting(ProbeReading::state, ProbeReading::peak)
                .containsExactly(OK, 35.0);
    }

    @Test
    void aRevisionThatPutsAnEarlierPointPastTheLimitRaisesOneAlert() {
        assertThat(read(surface(20, 75, 30)).state()).isEqualTo(OK);
        assertThat(read(surface(20, 85, 30, 30)).state()).isEqualTo(ALERT);
        assertThat(read(surface(20, 86, 30, 30, 30)).state()).isEqualTo(OK);
    }

    @Test
    void aWideBandIsNoPeakAndHidesNone() {
        double[] deviations = {300, 1, 1, 1, 300};

        assertThat(read(surface(1, new double[] {200, 60, 70, 50, 200}, deviations)))
                .extracting(ProbeReading::state, ProbeReading::peak)
                .containsExactly(OK, 70.0);
        assertThat(read(surface(1, new double[] {200, 60, 90, 50, 200}, deviations)))
                .extracting(ProbeReading::state, ProbeReading::peak)
                .containsExactly(ALERT, 90.0);
    }

    @Test
    void aPointNewerThanTheEstimateRaisesAnAlertIfItIsSure() {
        assertThat(read(surface(1, new double[] {20, 30, 150}, new double[] {1, 1, 20})))
                .extracting(ProbeReading::state, ProbeReading::value)
                .containsExactly(ALERT, 30.0);
    }

    @Test
    void logsThatAreSolvedAloneAreJudgedWholeThoughTheirTimesRepeat() {
        StreamDefinition alone =
                stream("cold", probe(false, 5)).toBuilder().setLearn(false).build();
        for (int log = 0; log < 2; log++) {
            readings = readings.next(alone, surface(20, 0, 20), POSTED);
            assertThat(readings.probes()).extracting(ProbeReading::state).containsExactly(ALERT);
        }
    }

    @Test
    void nothingButEvidenceEndsAnAlert() {
        read(surface(90));

        for (List<ProbeReading> after : List.of(
                readings.next(STREAM, Samples.WARMING, POSTED).probes(),
                readings.next(STREAM, surface(90, Double.NaN), POSTED).probes(),
                readings.next(
                                STREAM,
                                surface(20),
                                Frame.newBuilder().setReplayed(true).build())
                        .probes(),
                readings.failed(STREAM, "The frame failed."))) {
            assertThat(after.get(0))
                    .extracting(ProbeReading::state, ProbeReading::alert)
                    .containsExactly(UNKNOWN, true);
            assertThat(after.get(0).reason()).isNotBlank();
        }
    }

    @Test
    void aNewLimitStartsAfresh() {
        read(surface(90));

        assertThat(readings.next(stream("second", probe(true, 89)), surface(90), POSTED)
                        .probes())
                .extracting(ProbeReading::alert)
                .containsExactly(false);
    }

    @Test
    void aGapIsAFailureOnlyIfASensorIsStale() {
        double[] values = new Random(1).doubles(16, 19.9, 20.1).toArray();
        Arrays.fill(values, 5, 12, Double.NaN);
        Result result = solve(
                Problems.named("backward-heat")
                        .engine()
                        .create(Map.of("diffusivity", "4e-6", "time", "2", "spacing", "4mm"), false, ShapeStore.NONE),
                new Inputs.Fields(Map.of("later", Field.ofShape(values, 16))));
        ProbeDefinition hottest =
                probe(true, 80).toBuilder().setStatistic("max").build();
        StreamDefinition stream = stream(
                "first",
                hottest,
                hottest.toBuilder().setName("free").clearLimit().build());
        Frame.Builder live = Frame.newBuilder().setReadings(9);

        assertThat(readings.next(stream, result, live.build()).probes())
                .extracting(ProbeReading::state)
                .containsExactly(OK, OK);
        assertThat(readings.next(stream, result, live.addStaleSensors("t8").build())
                        .probes())
                .extracting(ProbeReading::state)
                .containsExactly(UNKNOWN, UNKNOWN);
    }

    private static <P, Q, R extends Result> Result solve(Engine<P, Q, R> engine, Inputs inputs) {
        return engine.conclude(engine.iterate(engine.prepare(inputs), StreamState.empty()), StreamState.empty());
    }

    private ProbeReading read(Result result) {
        readings = readings.next(STREAM, result, POSTED);
        return readings.probes().get(0);
    }
}
