package io.farside.report.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.farside.runtime.service.Supervisor;
import io.farside.runtime.service.UnavailableException;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** The database, migrated to this release's schema. While it is away, calls throw {@link UnavailableException}. */
@Startup
@Singleton
@Default
@Readiness
public final class Database implements HealthCheck {
    private final SqlDialect engine;
    private final HikariDataSource connections;
    private final Supervisor lateMigration = new Supervisor("database", this::migrate);
    private volatile boolean migrated;

    /** Fails for a wrong setting or a later release's schema, but not for a server that is away. */
    public Database(SqlDialect engine) {
        this.engine = engine;
        try {
            migrate();
        } catch (UnavailableException e) {
            lateMigration.start();
        }
        HikariConfig pool = engine.pool();
        pool.setInitializationFailTimeout(-1);
        connections = new HikariDataSource(pool);
    }

    <T> List<T> query(Statements.RowReader<T> reader, String sql, Object... parameters) {
        try (Connection connection = connect()) {
            return new Statements(connection).query(reader, sql, parameters);
        } catch (SQLException e) {
            throw unavailable("read", e);
        }
    }

    /** Runs one transaction. See {@link SqlDialect#write}. */
    <T> T write(Set<String> locks, long bytes, Statements.Work<T> work) {
        try (Connection connection = connect()) {
            return engine.write(connection, locks, bytes, work);
        } catch (SQLException e) {
            throw unavailable("written", e);
        }
    }

    public void requireAvailable() {
        query(row -> true, "SELECT 1 FROM results WHERE incarnation = '' LIMIT 1");
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder response = HealthCheckResponse.named("database");
        try {
            requireAvailable();
            return response.up().build();
        } catch (UnavailableException e) {
            return response.down().withData("cause", e.getMessage()).build();
        }
    }

    @PreDestroy
    public void close() {
        lateMigration.stop();
        connections.close();
    }

    private void migrate() {
        if (!migrated) {
            Migrations.apply(engine);
            migrated = true;
        }
    }

    private Connection connect() throws SQLException {
        if (!migrated) {
            throw new UnavailableException("The database has not been opened yet. The service's log has the cause.");
        }
        return connections.getConnection();
    }

    /** The pool's own message says only that it has waited. */
    private static UnavailableException unavailable(String verb, SQLException failure) {
        Throwable cause = failure.getCause() instanceof SQLException inner ? inner : failure;
        return new UnavailableException("The database could not be " + verb + ": " + cause.getMessage(), failure);
    }
}
