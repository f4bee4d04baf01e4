package io.farside.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.events.v1.Event;
import io.farside.events.v1.Failure;
import io.farside.events.v1.Frame;
import io.farside.events.v1.StreamDefinition;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultStoreTest {
    private final Path file;
    private final Database database;
    private final ResultStore store;

    ResultStoreTest(@TempDir Path folder) {
        file = folder.resolve("results of 100%?.db");
        database = new Database(file);
        store = new ResultStore(database);
    }

    @AfterEach
    void closeDatabase() {
        database.close();
    }

    @Test
    void theFirstResultForAnIdStands() {
        assertThat(store.add(result("one", "a"), "first")).isTrue();
        assertThat(store.add(result("one", "a"), "second")).isFalse();
        assertThat(store.add(result("two", "a"), "other")).isTrue();

        assertThat(store.after("one", 0, 10))
                .extracting(ResultStore.Row::document)
                .containsExactly("first");
        assertThat(store.findEvent("one", "a")).contains(result("one", "a"));
        assertThat(file).isNotEmptyFile();
    }

    @Test
    void keepsTheNewestOfOneStreamAndLeavesTheOthers() {
        for (String id : List.of("a", "b", "c", "d")) {
            store.add(result("one", id), "");
            store.add(result("two", id), "");
        }

        store.keepNewest("one", 2);
        store.keepNewest("two", 5);

        assertThat(store.after("one", 0, 10)).extracting(ResultStore.Row::id).containsExactly("c", "d");
        assertThat(store.after("two", 0, 10)).hasSize(4);
    }

    @Test
    void findsTheNewestSolvedResultBehindFailures() {
        store.add(result("one", "a"), "");
        store.add(
                result("one", "b").toBuilder()
                        .setFailure(Failure.getDefaultInstance())
                        .build(),
                "");

        assertThat(store.newestSolved("one").map(ResultStore.Row::id)).contains("a");
    }

    @Test
    void refusesADatabaseFromALaterRelease() {
        database.update("""
                INSERT INTO flyway_schema_history
                    (installed_rank, version, description, type, script, installed_by, execution_time, success)
                VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', '', 0, 1)""");

        assertThatThrownBy(() -> new Database(file)).hasMessageContaining("99");
    }

    private static Event result(String incarnation, String id) {
        return Event.newBuilder()
                .setStream(StreamDefinition.newBuilder().setIncarnation(incarnation))
                .setFrame(Frame.newBuilder().setId(id))
                .build();
    }
}
