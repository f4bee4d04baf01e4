package io.farside.report.store;

import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.Lifecycle;
import io.farside.runtime.service.Ticker;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Deletes old results, and with them their probe readings and their part of a history. Every replica does so. */
@Singleton
final class Retention {
    private static final Duration INTERVAL = Duration.ofSeconds(10);

    /** How long a replica can be frozen without its stale events bringing back a result that made way for others. */
    private static final Duration DISPLACED_KEPT = Duration.ofDays(1);

    private static final Pattern PERIOD = Pattern.compile("([0-9]{1,6})([smhd])");

    private final Database database;
    private final Duration period;
    private final Ticker ticker = new Ticker();

    Retention(Database database, @ConfigProperty(name = "farside.report.retention") String period) {
        this.database = database;
        this.period = parse(period.strip());
    }

    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        ticker.start(INTERVAL, () -> sweep(Instant.now()));
    }

    void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        ticker.stop();
    }

    void sweep(Instant now) {
        if (!period.isZero()) {
            deleteInBatches(
                    "DELETE FROM results WHERE (incarnation, sequence) IN (SELECT incarnation, sequence FROM results WHERE stored_at < ? ORDER BY stored_at LIMIT ?)",
                    now.minus(period));
        }
        deleteInBatches(
                "DELETE FROM displaced WHERE (incarnation, id) IN (SELECT incarnation, id FROM displaced WHERE displaced_at < ? ORDER BY displaced_at LIMIT ?)",
                now.minus(DISPLACED_KEPT));
    }

    private void deleteInBatches(String sql, Instant before) {
        int deleted;
        do {
            deleted = database.write(
                    Set.of("retention"),
                    ResultStore.DELETION_BYTES,
                    transaction -> transaction.update(sql, before.toEpochMilli(), ResultStore.DELETION_BATCH));
        } while (deleted == ResultStore.DELETION_BATCH
                && !Thread.currentThread().isInterrupted());
    }

    /** Quarkus would take a bare 30 for seconds, and nearly everything would be deleted. */
    private static Duration parse(String text) {
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        Matcher period = PERIOD.matcher(text);
        if (!period.matches()) {
            throw BadSetting.refusal("FARSIDE_REPORT_RETENTION must be a whole number of s, m, h or d,"
                    + " such as 30d, or 0 for ever, not '" + text + "'.");
        }
        ChronoUnit unit = switch (period.group(2)) {
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            default -> ChronoUnit.DAYS;
        };
        return Duration.of(Long.parseLong(period.group(1)), unit);
    }
}
