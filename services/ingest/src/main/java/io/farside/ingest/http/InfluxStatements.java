package io.farside.ingest.http;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers the InfluxQL by which a client makes sure of its database. A stream stands for one, and nothing is changed. */
final class InfluxStatements {
    private static final Pattern CREATE_DATABASE =
            Pattern.compile("(?is)create database (?:if not exists )?\"?([^\" ]+).*");

    private InfluxStatements() {}

    /** One result for each statement. */
    static List<Map<String, Object>> answer(String query, List<String> streams) {
        List<Map<String, Object>> results = new ArrayList<>();
        for (String statement : query.split(";", -1)) {
            if (!statement.isBlank()) {
                Map<String, Object> result =
                        new HashMap<>(result(statement.strip().replaceAll("\\s+", " "), streams));
                result.put("statement_id", results.size());
                results.add(result);
            }
        }
        if (results.isEmpty()) {
            throw new InvalidInputException("Give a statement in 'q', such as SHOW DATABASES.");
        }
        return results;
    }

    private static Map<String, Object> result(String statement, List<String> streams) {
        Matcher creation = CREATE_DATABASE.matcher(statement);
        if (creation.matches()) {
            // An error would stop a client that has only started before its stream was defined.
            return streams.contains(creation.group(1))
                    ? Map.of()
                    : warning("No stream with sensors is named " + Excerpt.setting(creation.group(1))
                            + ". Writes to it are refused until it is defined.");
        }
        if (statement.equalsIgnoreCase("show databases")) {
            return table(
                    "databases", List.of("name"), streams.stream().map(List::of).toList());
        }
        if (statement.matches("(?i)show retention policies( on .+)?")) {
            return table(
                    "policies",
                    List.of("name", "duration", "shardGroupDuration", "replicaN", "default"),
                    List.of(List.of("autogen", "0s", "168h0m0s", 1, true)));
        }
        if (statement.matches("(?i)(create|alter) retention policy .+")) {
            return warning("Farside ignores retention policies.");
        }
        throw new InvalidInputException("Farside takes writes, and cannot answer " + Excerpt.setting(statement)
                + ". Its results are at /v1/streams/NAME/results.");
    }

    private static Map<String, Object> table(String name, List<String> columns, List<?> rows) {
        return Map.of("series", List.of(Map.of("name", name, "columns", columns, "values", rows)));
    }

    private static Map<String, Object> warning(String text) {
        return Map.of("messages", List.of(Map.of("level", "warning", "text", text)));
    }
}
