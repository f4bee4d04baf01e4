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
import io.farside.events.v1.Note;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    void aClockThatIsAheadCanStartAnAlertButGivesNoAllClear() {
        Frame ahead = Frame.newBuilder()
                .addNotes(Note.newBuilder().setCode("clock-ahead").setMessage("Ahead."))
                .build();

        assertThat(readings.next(STREAM, surface(20), ahead).probes().get(0))
                .extracting(ProbeReading::state, ProbeReading::reason)
                .containsExactly(UNKNOWN, "Ahead.");
        assertThat(readings.next(STREAM, surface(90), ahead).probes().get(0).state())
                .isEqualTo(ALERT);
    }

    @ParameterizedTest
    @CsvSource({"80.5, ALERT", "79.5, UNKNOWN", "20, UNKNOWN"})
    void overLostSensorsAValuePastTheLimitIsEnough(double value, ProbeState state) {
        Result blind = surface(0, new double[] {value}, new double[] {30}, new Warning("blind-spot", "Blind."));
        Frame lacking = Frame.newBuilder()
                .addStaleSensors("a")
                .addNotes(Note.newBuilder().setCode("stale-sensors").setMessage("No reading from a."))
                .build();

        assertThat(readings.next(STREAM, blind, lacking).probes().get(0))
                .extracting(ProbeReading::state, ProbeReading::reason)
                .containsExactly(state, state == ALERT ? null : "Blind. No reading from a.");
    }

    private ProbeReading read(Result result) {
        readings = readings.next(STREAM, result, POSTED);
        return readings.probes().get(0);
    }
}
