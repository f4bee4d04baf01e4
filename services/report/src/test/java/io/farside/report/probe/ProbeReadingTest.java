package io.farside.report.probe;

import static io.farside.report.probe.Samples.probe;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.events.v1.ProbeDefinition;
import io.farside.report.http.ProbesResource;
import io.farside.solver.Reading;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeReadingTest {
    private static final ProbeDefinition WALL = probe(true, 80);

    @Test
    void theProbabilityIsTheNormalTailPastTheLimit() {
        assertThat(first(WALL, 82, 2).probability()).isCloseTo(0.841345, within(1e-6));
        assertThat(first(probe(false, 80), 84, 2).probability()).isCloseTo(0.022750, within(1e-6));
        assertThat(first(WALL, 80, 0).probability()).isZero();
    }

    @Test
    void anAlertNeedsConfidenceToStartAndDoubtToEnd() {
        List<ProbeReading> readings = new ArrayList<>();
        ProbeReading reading = ProbeReading.unread(WALL);
        for (double value : new double[] {81, 82, 81, 80, 79.5, 81}) {
            reading = reading.next(WALL, new Reading(value, 1), Optional.empty(), Optional.empty());
            readings.add(reading);
        }

        assertThat(readings).extracting(ProbeReading::alert).containsExactly(false, true, true, true, false, false);
    }

    @ParameterizedTest
    @CsvSource({"20, 20, UNKNOWN, false", "90, 20, UNKNOWN, true", "20, 90, ALERT, true"})
    void lostSensorsCanRaiseAnAlertButNotEndOne(double before, double now, ProbeState state, boolean alert) {
        assertThat(first(WALL, before, 1).next(WALL, new Reading(now, 1), Optional.empty(), Optional.of("Lost.")))
                .extracting(ProbeReading::state, ProbeReading::alert)
                .containsExactly(state, alert);
    }

    @Test
    void aNameIsNoFormulaInASpreadsheet() throws IOException {
        ProbeReading reading =
                first(ProbeDefinition.newBuilder().setName("=1+1;@a,b").build(), -2, 0.5);

        var entry = new ProbesResource.Entry("2025-03-01T12:00:00Z", "a", reading);
        assertThat(new ProbesResource.History(List.of(entry), null).toCsv().lines())
                .containsExactly(
                        "time,result,probe,value,sd,probability,alert",
                        "2025-03-01T12:00:00Z,a,\"'=1+1;'@a,b\",-2.0,0.5,,");
    }

    private static ProbeReading first(ProbeDefinition probe, double value, double sd) {
        return ProbeReading.unread(probe).next(probe, new Reading(value, sd), Optional.empty(), Optional.empty());
    }
}
