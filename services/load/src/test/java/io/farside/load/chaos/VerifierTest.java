package io.farside.load.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.load.chaos.Evidence.Sighting;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerifierTest {
    private static final Sighting ONE = new Sighting("s/1", "aa");
    private static final Sighting TWO = new Sighting("s/2", "bb");

    @Test
    void findsNothingInTheSameResultsInAnotherOrder() {
        assertThat(findings(TWO, ONE)).isEmpty();
    }

    @Test
    void namesEachWayInWhichAResultCanBeWrong() {
        assertThat(findings(ONE)).containsExactly("s/2 has 0 results in here");
        assertThat(findings(ONE, TWO, ONE)).containsExactly("s/1 has 2 results in here");
        assertThat(findings(ONE, new Sighting("s/2", "cc")))
                .containsExactly("s/2 differs from the undisturbed run in here");
        assertThat(findings(ONE, new Sighting("s/2", Evidence.FAILED))).containsExactly("s/2 has failed in here");
        assertThat(findings(ONE, TWO, new Sighting("s/3", "cc")))
                .containsExactly("s/3 was never acknowledged, and is in here");
    }

    private static List<String> findings(Sighting... seen) {
        return Verifier.findings("here", List.of("s/1", "s/2"), List.of(seen), List.of(ONE, TWO));
    }
}
