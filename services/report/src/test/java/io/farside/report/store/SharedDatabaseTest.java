package io.farside.report.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.farside.runtime.service.UnavailableException;
import io.farside.testing.Postgres;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.eclipse.microprofile.health.HealthCheckResponse.Status;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** What only PostgreSQL meets: other replicas, and a server that comes and goes. */
@EnabledIfEnvironmentVariable(named = TestDatabase.TOOLS, matches = "true")
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharedDatabaseTest {
    private static final Executor THREADS = task -> new Thread(task).start();

    private final Postgres server = TestDatabase.server();
    private final String name = server.createDatabase();
    private final List<Database> replicas = new CopyOnWriteArrayList<>();

    @AfterEach
    void closeReplicas() {
        replicas.forEach(Database::close);
    }

    @Test
    void replicasMigrateTogetherAndAReaderMissesNothingThatTheyWrite() {
        List<CompletableFuture<Integer>> writers = IntStream.range(0, 4)
                .mapToObj(writer -> CompletableFuture.supplyAsync(() -> writeOwnAndShared(writer), THREADS))
                .toList();
        ResultStore reader = new ResultStore(ready(replica()));

        List<String> seen = new ArrayList<>();
        long cursor = 0;
        for (boolean last = false; !last; ) {
            last = writers.stream().allMatch(CompletableFuture::isDone);
            for (ResultStore.Row row : reader.after("one", cursor, 1000)) {
                seen.add(row.id());
                cursor = row.sequence();
            }
        }

        assertThat(writers.stream().mapToInt(CompletableFuture::join).sum()).isEqualTo(300);
        assertThat(seen).hasSize(300).doesNotHaveDuplicates();
    }

    @Test
    void aReplicaThatFreezesInAWriteIsCutOffAndCannotCommitLater() {
        Database frozen = ready(replica());
        ResultStore other = new ResultStore(ready(replica()));
        CompletableFuture<Boolean> holding = new CompletableFuture<>();
        CompletableFuture<Boolean> thawed = new CompletableFuture<>();
        CompletableFuture<Boolean> write = CompletableFuture.supplyAsync(
                () -> frozen.write(Set.of("one"), 1L << 30, transaction -> {
                    transaction.update("""
                            INSERT INTO results (incarnation, id, document, schema_version, event, solved, stored_at)
                            VALUES ('one', 'stale', '', 1, '', TRUE, 0)""");
                    holding.complete(true);
                    return thawed.join();
                }),
                THREADS);
        holding.join();

        assertThat(other.add(List.of(result("fresh")))).hasSize(1);
        thawed.complete(true);

        assertThatThrownBy(write::join).hasCauseInstanceOf(UnavailableException.class);
        assertThat(other.after("one", 0, 10)).extracting(ResultStore.Row::id).containsExactly("fresh");
    }

    @Test
    void waitsForAServerThatIsAwayAtTheStart() {
        Database database;
        server.stopImmediately();
        try {
            database = replica();
            assertThat(database.call().getStatus()).isEqualTo(Status.DOWN);
        } finally {
            server.restart();
        }

        assertThat(new ResultStore(ready(database)).add(List.of(result("a")))).hasSize(1);
    }

    @Test
    void givesUpOnAServerThatHasFrozenAndRecoversWithIt() {
        Database database = ready(replica());
        ResultStore store = new ResultStore(database);
        store.add(List.of(result("a")));
        server.pause();
        try {
            assertThatThrownBy(() -> store.newest("one")).isInstanceOf(UnavailableException.class);
        } finally {
            server.resume();
        }

        ready(database);
        assertThat(store.newest("one").map(ResultStore.Row::id)).contains("a");
    }

    @Test
    void overridesADatabaseThatDoesNotWaitForTheDisk() {
        server.query(name, "ALTER DATABASE " + name + " SET synchronous_commit = off");

        assertThat(ready(replica()).query(row -> row.getString(1), "SHOW synchronous_commit"))
                .containsExactly("on");
    }

    @Test
    void aWrongPasswordStopsTheStartAndIsNotShown() {
        SqlDialect dialect = new PostgresDialect(
                server.url(name) + "?password=mistyped", Optional.of(Postgres.USER), Optional.empty());

        assertThatThrownBy(() -> new Database(dialect))
                .hasMessageContainingAll("FARSIDE_REPORT_DATABASE", "password authentication failed")
                .hasMessageNotContaining("mistyped");
    }

    @Test
    void refusesADatabaseThatCannotHoldAllText() {
        server.client("createdb", "--encoding=LATIN1", "--template=template0", "latin");

        assertThatThrownBy(() -> new Database(TestDatabase.postgres("latin")))
                .hasMessageContainingAll("UTF8", "LATIN1");
    }

    /** How many of its results were new. */
    private int writeOwnAndShared(int writer) {
        ResultStore store = new ResultStore(ready(replica()));
        return IntStream.range(0, 60)
                .map(turn -> store.add(List.of(result(writer + "-" + turn), result("shared-" + turn)))
                        .size())
                .sum();
    }

    private Database replica() {
        Database database = new Database(TestDatabase.postgres(name));
        replicas.add(database);
        return database;
    }

    private static Database ready(Database database) {
        patiently().until(() -> database.call().getStatus() == Status.UP);
        return database;
    }

    private static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(3));
    }

    private static NewResult result(String id) {
        return StoreTestBase.result(StoreTestBase.event("one", id), "{}");
    }
}
