package io.farside.ingest.definition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.events.v1.ProbeDefinition;
import io.farside.formats.definition.Definitions;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.Problems;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeDefinitionsTest {
    private static List<ProbeDefinition> parse(String probes) {
        return ProbeDefinitions.parse(
                Definitions.read(("probes: " + probes).getBytes(UTF_8), "test").get("probes"),
                Problems.named("cauchy"));
    }

    @Test
    void whatIsDescribedCanBeSentBack() {
        List<ProbeDefinition> probes = parse(
                "[{name: a, at: [1mm, 2mm], below: -3}, {name: b, statistic: max}, {name: c, statistic: mean, from: 0, to: 1m, above: 1e3, raiseAt: 0.2}]");

        assertThat(probes.get(0).getFrom()).isEqualTo("1mm,2mm");
        assertThat(probes.get(2).getLimit().getClearAt()).isEqualTo(0.1);
        assertThat(ProbeDefinitions.parse(
                        probes.stream().map(ProbeDefinitions::describe).toList(), Problems.named("cauchy")))
                .isEqualTo(probes);
    }

    @Test
    void aProbeOnASurfaceNamesNoPlace() {
        assertThat(ProbeDefinitions.parse(List.of(Map.of("name", "face")), Problems.named("sideways-heat")))
                .map(ProbeDefinitions::describe)
                .containsExactly(Map.of("name", "face"));
        assertThatThrownBy(() -> ProbeDefinitions.parse(
                        List.of(Map.of("name", "face", "at", "0")), Problems.named("sideways-heat")))
                .hasMessageContaining("no field to probe");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {name: a} | must be a list
            [{at: 0}] | of probe 1 must be 1 to 100 characters
            [{name: a, at: 0}, {name: a, at: 1}] | of probe 2 repeats
            [{name: a, at: 0, statistic: max}] | names a point
            [{name: a, statistic: median}] | must be mean, min or max
            [{name: a, at: 3kg}] | probe 1:
            [{name: a, at: 0, above: 1, below: 0}] | but not both
            [{name: a, at: 0, raiseAt: 0.5}] | must give the limit
            [{name: a, at: 0, above: hot}] | must be a plain number
            [{name: a, at: 0, above: 1, raiseAt: 90}] | between 0 and 1
            [{name: a, at: 0, above: 1, clearAt: 0.95}] | which is 0.9
            """)
    void namesTheProbeAndTheCause(String probes, String cause) {
        assertThatThrownBy(() -> parse(probes))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }
}
