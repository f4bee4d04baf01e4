package io.farside.report;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.farside.runtime.UnavailableException;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;
import org.flywaydb.core.Flyway;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** The SQLite file, migrated to this release's schema. */
@Startup
@Singleton
@Default
@Readiness
final class Database implements HealthCheck {
    private final HikariDataSource connections;

    Database(@ConfigProperty(name = "farside.report.database") Path file) {
        SQLiteConfig sqlite = new SQLiteConfig();
        sqlite.setJournalMode(SQLiteConfig.JournalMode.WAL);
        // Kafka is told that a result is stored as soon as the insert returns.
        sqlite.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        sqlite.setBusyTimeout(30_000);
        sqlite.enforceForeignKeys(true);
        SQLiteDataSource source = new SQLiteDataSource(sqlite);
        source.setUrl("jdbc:sqlite:" + file.toAbsolutePath().toUri());
        Flyway.configure(Database.class.getClassLoader())
                .dataSource(source)
                .locations("classpath:db/sqlite")
                .failOnMissingLocations(true)
                // By default Flyway lets a database from a later release pass.
                .ignoreMigrationPatterns(new String[0])
                .load()
                .migrate();
        HikariConfig pool = new HikariConfig();
        pool.setDataSource(source);
        pool.setMaximumPoolSize(6);
        connections = new HikariDataSource(pool);
    }

    /** Reads the row that the result set is on. */
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    <T> List<T> query(RowReader<T> reader, String sql, Object... parameters) {
        try (Connection connection = connections.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql);
                ResultSet rows = bind(statement, parameters).executeQuery()) {
            List<T> values = new ArrayList<>();
            while (rows.next()) {
                values.add(reader.read(rows));
            }
            return values;
        } catch (SQLException e) {
            throw new UnavailableException("The database could not be read: " + e.getMessage(), e);
        }
    }

    /** The number of rows changed. */
    int update(String sql, Object... parameters) {
        try (Connection connection = connections.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            return bind(statement, parameters).executeUpdate();
        } catch (SQLException e) {
            throw new UnavailableException("The database could not be written: " + e.getMessage(), e);
        }
    }

    /** A statement, to be run once for each list of parameters. */
    record Batch(String sql, Iterable<Object[]> parameters) {}

    /** Runs a statement and, only if it changes a row, the others with it as one transaction. Says whether it did. */
    boolean updateThen(List<Batch> others, String sql, Object... parameters) {
        // The pool rolls back what was not committed, and restores auto-commit.
        try (Connection connection = connections.getConnection();
                PreparedStatement first = connection.prepareStatement(sql)) {
            connection.setAutoCommit(false);
            boolean changed = bind(first, parameters).executeUpdate() > 0;
            for (Batch batch : changed ? others : List.<Batch>of()) {
                try (PreparedStatement statement = connection.prepareStatement(batch.sql())) {
                    for (Object[] row : batch.parameters()) {
                        bind(statement, row).executeUpdate();
                    }
                }
            }
            connection.commit();
            return changed;
        } catch (SQLException e) {
            throw new UnavailableException("The database could not be written: " + e.getMessage(), e);
        }
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder response = HealthCheckResponse.named("database");
        try {
            query(row -> row.getLong(1), "SELECT sequence FROM results LIMIT 1");
            return response.up().build();
        } catch (UnavailableException e) {
            return response.down().withData("cause", e.getMessage()).build();
        }
    }

    @PreDestroy
    void close() {
        connections.close();
    }

    private static PreparedStatement bind(PreparedStatement statement, Object[] parameters) throws SQLException {
        for (int index = 0; index < parameters.length; index++) {
            statement.setObject(index + 1, parameters[index]);
        }
        return statement;
    }
}
