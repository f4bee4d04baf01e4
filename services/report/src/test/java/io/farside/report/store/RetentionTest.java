package io.farside.report.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.events.v1.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetentionTest extends StoreTestBase {
    private static final Instant IN_A_YEAR = Instant.now().plus(Duration.ofDays(365));

    @Test
    void deletesOnlyOldResultsWithTheirHistory() {
        fill("old");
        Event.Builder surface = event("one", "surface");
        surface.getSurfaceBuilder().addTimes(1).addValues(2).addDeviations(3).setUntil(1);
        add(surface, "");
        database.write(
                Set.of(),
                0,
                transaction -> transaction.update(
                        "UPDATE results SET stored_at = stored_at - ?",
                        Duration.ofDays(31).toMillis()));
        add(event("one", "new"), "");

        new Retention(database, "0").sweep(IN_A_YEAR);
        new Retention(database, "32d").sweep(Instant.now());
        assertThat(ids("one")).hasSize(452);

        new Retention(database, "720h").sweep(Instant.now());
        assertThat(ids("one")).containsExactly("new");
        assertThat(new HistoryStore(database).all("one", 0, 10)).isEmpty();
    }

    @Test
    void reusesTheSpaceButNoSequenceNumber() {
        fill("first");
        long full = size();
        long last = store.newest("one").orElseThrow().sequence();

        new Retention(database, "30d").sweep(IN_A_YEAR);
        if (kind == TestDatabase.POSTGRESQL) {
            // Autovacuum does the same in its own time.
            TestDatabase.server().query(text("SELECT current_database()"), "VACUUM results");
        }
        fill("again");

        assertThat(size()).isLessThan(full * 5 / 4);
        assertThat(store.after("one", last, 1000)).hasSize(450);
    }

    @Test
    void forgetsDisplacedIdsEvenIfResultsAreKeptForEver() {
        fill("a");
        store.keepNewest("one", 1);
        Retention retention = new Retention(database, "0");

        retention.sweep(Instant.now());
        assertThat(text("SELECT COUNT(*) FROM displaced")).isEqualTo("449");
        retention.sweep(IN_A_YEAR);
        assertThat(text("SELECT COUNT(*) FROM displaced")).isEqualTo("0");
    }

    @Test
    void refusesAPeriodWithoutAUnit() {
        for (String period : List.of("30", "-1d", "1 month")) {
            assertThatThrownBy(() -> new Retention(database, period))
                    .hasMessageContainingAll("FARSIDE_REPORT_RETENTION", period);
        }
    }

    private void fill(String prefix) {
        store.add(IntStream.range(0, 450)
                .mapToObj(id -> result(event("one", prefix + id), "x".repeat(1500)))
                .toList());
    }

    private long size() {
        return Long.parseLong(
                text(kind == TestDatabase.SQLITE ? "PRAGMA page_count" : "SELECT pg_total_relation_size('results')"));
    }

    private String text(String sql) {
        return database.query(row -> row.getString(1), sql).get(0);
    }
}
