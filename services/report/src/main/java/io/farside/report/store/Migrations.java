package io.farside.report.store;

import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.UnavailableException;
import java.sql.SQLException;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Brings a database to this release's schema. Flyway's lock lets replicas do so together. */
final class Migrations {
    private Migrations() {}

    static void apply(SqlDialect engine) {
        try {
            Flyway.configure(Migrations.class.getClassLoader())
                    .dataSource(engine.migrationSource())
                    .locations("classpath:db/" + engine.name())
                    .failOnMissingLocations(true)
                    .placeholders(Map.of("now", Long.toString(System.currentTimeMillis())))
                    // By default Flyway lets a database from a later release pass.
                    .ignoreMigrationPatterns(new String[0])
                    .load()
                    .migrate();
        } catch (FlywayException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof SQLException failure) {
                    String message =
                            "The database in FARSIDE_REPORT_DATABASE could not be opened: " + failure.getMessage();
                    throw engine.isPassing(failure)
                            ? new UnavailableException(message, failure)
                            : BadSetting.refusal(message);
                }
            }
            throw e;
        }
    }
}
