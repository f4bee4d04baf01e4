package io.farside.report.store;

import static io.farside.report.probe.Samples.STREAM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.report.probe.ProbeReading;
import io.farside.runtime.service.UnavailableException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PendingResultsTest extends StoreTestBase {
    private final MeterRegistry meters = new SimpleMeterRegistry();

    @Test
    void aFailedWriteLosesNothingAndOnlyNewResultsAreCounted() {
        PendingResults pending = new PendingResults(store, watches, meters);
        add(event("one", "a"), "by another replica");
        for (String id : List.of("a", "b", "c", "b")) {
            pending.add(result(event("one", id), id));
        }

        alter("ALTER TABLE displaced RENAME TO away");
        assertThatThrownBy(pending::write).isInstanceOf(UnavailableException.class);
        assertThatThrownBy(pending::write).isInstanceOf(UnavailableException.class);
        alter("ALTER TABLE away RENAME TO displaced");
        pending.write();

        assertThat(ids("one")).containsExactly("a", "b", "c");
        assertThat(meters.counter("farside.results", "status", "solved").count())
                .isEqualTo(2);
    }

    @Test
    void anAlertGoesByTheNewestResultWhereverThatIs() {
        PendingResults pending = new PendingResults(store, watches, meters);
        pending.add(solved(STREAM, "a", 1, 90));
        assertThat(pending.newest("one").probes())
                .extracting(ProbeReading::alert)
                .containsExactly(true);

        pending.write();
        store.add(List.of(solved(STREAM, "b", 2, 20)));
        assertThat(pending.newest("one").probes())
                .extracting(ProbeReading::alert)
                .containsExactly(false);
    }

    @Test
    void aLargeResultIsWrittenAtOnceButAfterThoseBeforeIt() {
        PendingResults pending = new PendingResults(store, watches, meters);
        pending.add(result(event("one", "small"), ""));
        pending.add(result(event("one", "large"), "x".repeat(5 << 20)));

        assertThat(ids("one")).containsExactly("small", "large");
    }

    private void alter(String sql) {
        database.write(Set.of(), 0, transaction -> transaction.update(sql));
    }
}
