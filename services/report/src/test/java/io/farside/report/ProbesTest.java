package io.farside.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.farside.events.v1.Event;
import io.farside.events.v1.Failure;
import io.farside.events.v1.Frame;
import io.farside.events.v1.ProbeDefinition;
import io.farside.events.v1.StreamDefinition;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProbesTest {
    private static final StreamDefinition STREAM = StreamDefinition.newBuilder()
            .setIncarnation("one")
            .addProbes(ProbeDefinition.newBuilder()
                    .setName("wall")
                    .setLimit(ProbeDefinition.Limit.newBuilder().setAbove(true).setValue(80)))
            .build();

    @Test
    void anAlertOutlastsAFailedFrameAndARestartButNotItsProbe(@TempDir Path folder) {
        Database before = new Database(folder.resolve("results.db"));
        Event.Builder event = Event.newBuilder().setStream(STREAM);
        new ResultStore(before)
                .add(event.setFrame(Frame.newBuilder().setId("a")).build(), """
                {"probes": [{"name": "wall", "value": 90, "sd": 1, "above": 80, "probability": 1, "alert": true}]}""");
        new ResultStore(before)
                .add(
                        event.setFrame(Frame.newBuilder().setId("b"))
                                .setFailure(Failure.getDefaultInstance())
                                .build(),
                        "{}");
        before.close();

        Database after = new Database(folder.resolve("results.db"));
        try {
            Probes probes = new Probes(new ResultStore(after), new ObjectMapper());
            assertThat(probes.latest(STREAM)).extracting(ProbeReading::alert).containsExactly(true);
            assertThat(probes.latest(STREAM.toBuilder()
                            .setProbes(0, ProbeDefinition.newBuilder().setName("roof"))
                            .build()))
                    .isEmpty();
        } finally {
            after.close();
        }
    }
}
