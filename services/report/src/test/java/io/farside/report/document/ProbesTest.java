package io.farside.report.document;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.farside.events.v1.Failure;
import io.farside.events.v1.ProbeDefinition;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.store.Database;
import io.farside.report.store.PendingResults;
import io.farside.report.store.ResultStore;
import io.farside.report.store.StoreTestBase;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;

class ProbesTest extends StoreTestBase {
    private static final StreamDefinition STREAM = StreamDefinition.newBuilder()
            .setIncarnation("one")
            .addProbes(ProbeDefinition.newBuilder()
                    .setName("wall")
                    .setLimit(ProbeDefinition.Limit.newBuilder().setAbove(true).setValue(80)))
            .build();

    @Test
    void anAlertOutlastsAFailedFrameAndARestartButNotItsProbe() {
        add(event("one", "a"), """
                {"probes": [{"name": "wall", "value": 90, "sd": 1, "above": 80, "probability": 1, "alert": true}]}""");
        add(event("one", "b").setFailure(Failure.getDefaultInstance()), "{}");
        database.close();

        Database after = new Database(dialect);
        try {
            ResultStore reopened = new ResultStore(after);
            Probes probes =
                    new Probes(reopened, new PendingResults(reopened, new SimpleMeterRegistry()), new ObjectMapper());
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
