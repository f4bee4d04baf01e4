package io.farside.report.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.events.v1.ProbeDefinition;
import io.farside.report.http.ProbesResource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProbeReadingTest {
    private static ProbeDefinition probe(boolean above, double limit) {
        return ProbeDefinition.newBuilder()
                .setName("wall")
                .setLimit(ProbeDefinition.Limit.newBuilder()
                        .setAbove(above)
                        .setValue(limit)
                        .setRaiseAt(0.9)
                        .setClearAt(0.45))
                .build();
    }

    @Test
    void theProbabilityIsTheNormalTailPastTheLimit() {
        assertThat(ProbeReading.of(probe(true, 80), 82, 2, List.of()).probability())
                .isCloseTo(0.841345, within(1e-6));
        assertThat(ProbeReading.of(probe(false, 80), 84, 2, List.of()).probability())
                .isCloseTo(0.022750, within(1e-6));
        assertThat(ProbeReading.of(probe(true, 80), 80, 0, List.of()).probability())
                .isZero();
    }

    @Test
    void anAlertNeedsConfidenceToStartAndDoubtToEnd() {
        List<ProbeReading> readings = new ArrayList<>();
        List<ProbeReading> before = List.of();
        for (double value : new double[] {81, 82, 81, 80, 79.5, 81}) {
            before = List.of(ProbeReading.of(probe(true, 80), value, 1, before));
            readings.addAll(before);
        }

        assertThat(readings).extracting(ProbeReading::alert).containsExactly(false, true, true, true, false, false);
    }

    @Test
    void anAlertOutlastsAFailedReadingButNotANewLimit() {
        List<ProbeReading> raised = List.of(ProbeReading.of(probe(true, 80), 90, 1, List.of()));

        assertThat(ProbeReading.failed(probe(true, 80), "outside", raised).alert())
                .isTrue();
        assertThat(ProbeReading.of(probe(true, 89), 90, 1, raised).alert()).isFalse();
    }

    @Test
    void aNameIsNoFormulaInASpreadsheet() throws IOException {
        ProbeReading reading = ProbeReading.of(
                ProbeDefinition.newBuilder().setName("=1+1;@a,b").build(), -2, 0.5, List.of());

        var entry = new ProbesResource.Entry("2025-03-01T12:00:00Z", "a", reading);
        assertThat(new ProbesResource.History(List.of(entry), null).toCsv().lines())
                .containsExactly(
                        "time,result,probe,value,sd,probability,alert",
                        "2025-03-01T12:00:00Z,a,\"'=1+1;'@a,b\",-2.0,0.5,,");
    }
}
