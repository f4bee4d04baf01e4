package io.farside.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.formats.definition.Definitions;
import io.farside.solver.InvalidInputException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DefinitionsTest {
    private static Map<String, String> options(String text) {
        return Definitions.options(Definitions.read(text.getBytes(StandardCharsets.UTF_8), "stream"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time: 1e-3\nsteps: 010\nlearn: no\nedges: [fixed:0, open]\nnoise: null\n",
                "```yaml\ntime:\u00A01e-3\nsteps: 010\nlearn: no\nedges:\n\u00A0\u00A0fixed:0,open\n```\n",
                "\uFEFF{time: 1e-3, steps: 010, learn: no, edges: 'fixed:0,open'}",
                "<<: {time: 5, steps: 010}\ntime: 1e-3\nlearn: no\nedges:\n  - fixed:0\n  - open\n",
                "{\t\"time\": 1e-3, \"steps\": \"010\", \"learn\": \"no\", \"edges\": [\"fixed:0\", \"open\"], \"noise\": null,}"
            })
    void scalarsStayAsWritten(String text) {
        assertThat(options(text))
                .isEqualTo(Map.of("time", "1e-3", "steps", "010", "learn", "no", "edges", "fixed:0,open"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a: 1~a: 2|line 2: duplicate",
                "{\"a\": 1,~\"a\": 2}|line 2: Duplicate",
                "a: 1~b: c: d|line 2",
                "{\"a\": 1~\"b\": 2}|line 2",
                "{time: 1,5}|\"5\" has no value",
                "{\"time\": 1,5}|line 1",
                "{\"a\": 1} 2|more follows",
                "a: 1~---~b: 2|line 2",
                "a: &a [*a]|too deeply",
                "a: {b: 1}|\"a\" must be a value",
                "just text|name: value",
                "~|empty",
                "{\"a\": 1|line 1"
            })
    void faultsAreNamed(String text, String cause) {
        assertThatThrownBy(() -> options(text.replace('~', '\n')))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }
}
