package io.farside.report.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.runtime.service.BadSetting;
import java.net.URLDecoder;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;

/** Takes a JDBC URL apart, because the driver repeats a URL that it cannot read, password and all. */
final class PostgresUrl {
    private static final String HOST = "([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?";
    private static final Pattern ADDRESS =
            Pattern.compile("jdbc:postgresql://" + HOST + "(," + HOST + ")*/[^/@;=&\\s]*");

    private PostgresUrl() {}

    static void apply(String url, PGSimpleDataSource source) {
        String[] parts = url.split("\\?", 2);
        if (!ADDRESS.matcher(parts[0]).matches() || Driver.parseURL(parts[0], null) == null) {
            throw BadSetting.refusal("FARSIDE_REPORT_DATABASE must be a file, or"
                    + " jdbc:postgresql://HOST[:PORT]/DATABASE[?NAME=VALUE&...]. A user and a password go in"
                    + " FARSIDE_REPORT_DATABASE_USER and FARSIDE_REPORT_DATABASE_PASSWORD.");
        }
        PGSimpleDataSource address = new PGSimpleDataSource();
        address.setUrl(parts[0]);
        source.setServerNames(address.getServerNames());
        source.setPortNumbers(address.getPortNumbers());
        source.setDatabaseName(address.getDatabaseName());
        String[] parameters = parts.length == 1 ? new String[0] : parts[1].split("&", -1);
        for (int index = 0; index < parameters.length; index++) {
            if (!parameters[index].isEmpty()) {
                set(parameters[index].split("=", 2), index + 1, source);
            }
        }
    }

    @SuppressWarnings("UnusedException") // The cause would repeat what may be part of a password.
    private static void set(String[] parameter, int place, PGSimpleDataSource source) {
        try {
            source.setProperty(parameter[0], parameter.length == 1 ? "" : URLDecoder.decode(parameter[1], UTF_8));
        } catch (SQLException | IllegalArgumentException e) {
            throw BadSetting.refusal("Parameter " + place + " of the URL in FARSIDE_REPORT_DATABASE is not"
                    + " one that the PostgreSQL driver knows, or its value is not percent-encoded.");
        }
    }
}
