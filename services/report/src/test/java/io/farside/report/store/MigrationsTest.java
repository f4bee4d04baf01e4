package io.farside.report.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationsTest {
    @Test
    void aResultFromBeforeRetentionIsKeptForAWholePeriod(@TempDir Path folder) throws SQLException {
        SqlDialect dialect = new SqliteDialect(folder.resolve("results.db"));
        Flyway.configure()
                .dataSource(dialect.migrationSource())
                .locations("classpath:db/sqlite")
                .target("3")
                .load()
                .migrate();
        try (Connection connection = dialect.migrationSource().getConnection()) {
            new Statements(connection).update("""
                    INSERT INTO results (incarnation, id, document, schema_version, event)
                    VALUES ('one', 'old', '{"stored":"2020-01-01T00:00:00Z"}', 1, x'')""");
        }

        Database database = new Database(dialect);
        try {
            ResultStore store = new ResultStore(database);
            Retention retention = new Retention(database, "30d");
            retention.sweep(Instant.now().plus(Duration.ofDays(29)));
            assertThat(store.find("one", "old")).isPresent();
            retention.sweep(Instant.now().plus(Duration.ofDays(31)));
            assertThat(store.find("one", "old")).isEmpty();
        } finally {
            database.close();
        }
    }
}
