package io.farside.report.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.events.v1.Failure;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResultStoreTest extends StoreTestBase {
    @Test
    void theFirstResultForAnIdStands() {
        assertThat(add(event("one", "a"), "first")).isTrue();
        assertThat(add(event("one", "a"), "second")).isFalse();
        assertThat(add(event("two", "a"), "other")).isTrue();

        assertThat(store.after("one", 0, 10))
                .extracting(ResultStore.Row::document)
                .containsExactly("first");
        assertThat(store.findEvent("one", "a")).contains(event("one", "a").build());
    }

    @Test
    void keepsTheNewestOfOneStreamAndLeavesTheOthers() {
        for (String id : List.of("a", "b", "c", "d")) {
            add(event("one", id), "");
            add(event("two", id), "");
        }

        store.keepNewest("one", 2);
        store.keepNewest("two", 5);

        assertThat(ids("one")).containsExactly("c", "d");
        assertThat(ids("two")).hasSize(4);
    }

    @Test
    void aResultThatMadeWayDoesNotComeBackWithARepeatedEvent() {
        store.add(IntStream.range(0, 450)
                .mapToObj(id -> result(event("one", "f" + id), ""))
                .toList());
        store.keepNewest("one", 1);

        assertThat(add(event("one", "f0"), "")).isFalse();
        assertThat(add(event("one", "f448"), "")).isFalse();
        assertThat(ids("one")).containsExactly("f449");

        store.deleteAll("one");
        assertThat(ids("one")).isEmpty();
    }

    @Test
    void aReplayedFrameReplacesOnlyAFailureEvenOneThatHasMadeWay() {
        add(event("one", "a").setFailure(Failure.getDefaultInstance()), "");
        add(event("one", "b").setFailure(Failure.getDefaultInstance()), "");
        add(event("one", "c"), "");
        store.keepNewest("one", 2);

        for (String id : List.of("a", "b", "c")) {
            store.deleteIfFailed(new NewResult.Key("one", id));
            add(event("one", id), "");
        }

        assertThat(ids("one")).containsExactly("c", "a", "b");
    }

    @Test
    void findsTheNewestSolvedResultBehindFailures() {
        add(event("one", "a"), "");
        add(event("one", "b").setFailure(Failure.getDefaultInstance()), "");

        assertThat(store.newestSolved("one").map(ResultStore.Row::id)).contains("a");
    }

    @Test
    void takesIdsThatPostgresqlCouldNotHoldAsTheyAre() {
        String incompressible = new BigInteger(40_000, new Random(1)).toString(36);

        assertThat(add(event("one", "a\0'); --"), "first")).isTrue();
        assertThat(add(event("one", incompressible), "second")).isTrue();
        assertThat(add(event("one", incompressible), "third")).isFalse();

        assertThat(store.find("one", "a\0'); --").map(ResultStore.Row::document))
                .contains("first");
        assertThat(store.find("one", ids("one").get(1)).map(ResultStore.Row::document))
                .contains("second");
    }

    @Test
    void commitsWaitForTheDisk() {
        boolean sqlite = kind == TestDatabase.SQLITE;

        assertThat(database.query(row -> row.getString(1), sqlite ? "PRAGMA synchronous" : "SHOW synchronous_commit"))
                .containsExactly(sqlite ? "2" : "on");
    }

    @Test
    void refusesADatabaseFromALaterRelease() {
        database.write(Set.of(), 0, transaction -> transaction.update("""
                INSERT INTO flyway_schema_history
                    (installed_rank, version, description, type, script, installed_by, execution_time, success)
                VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', '', 0, TRUE)"""));

        assertThatThrownBy(() -> new Database(dialect)).hasMessageContaining("99");
    }
}
