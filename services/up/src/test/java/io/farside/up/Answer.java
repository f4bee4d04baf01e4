package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** What report serves for one result, or for a stream's history. */
record Answer(String path, JsonNode document, double[] values, double[] sd) {
    private static final double ROUNDING = 1e-6;

    /** Of a field's range. A later solver may do a little better. */
    private static final double SOLVER_DRIFT = 0.02;

    /** Every result of a stream, newest first, and then its history if it has one. */
    static List<Answer> allOf(Client report, String stream) {
        String base = "/v1/streams/" + stream;
        List<Answer> answers = new ArrayList<>();
        report.resultIds(base).forEach(id -> answers.add(result(report, base + "/results/" + id)));
        if (answers.stream().anyMatch(answer -> answer.document().has("estimate"))) {
            answers.add(surface(report, base + "/history", base + "/history", Client.JSON.createObjectNode()));
        }
        return answers;
    }

    /** For what was stored: it may only gain keys. */
    void assertKeeps(Answer old) {
        old.document
                .properties()
                .forEach(key -> assertThat(document.get(key.getKey()))
                        .as("%s of %s", key.getKey(), path)
                        .isEqualTo(key.getValue()));
        assertFields(old, ROUNDING);
    }

    /** For what was solved anew. The count of {@code frames} shows that what had been learned was used. */
    void assertAgreesWith(Answer old) {
        for (String key : List.of("/status", "/time", "/frames", "/readings", "/staleSensors", "/probes/0/alert")) {
            assertThat(document.at(key)).as("%s of %s", key, path).isEqualTo(old.document.at(key));
        }
        assertFields(old, SOLVER_DRIFT);
    }

    private void assertFields(Answer old, double share) {
        assertThat(path).isEqualTo(old.path);
        DoubleSummaryStatistics span =
                Arrays.stream(old.values).filter(Double::isFinite).summaryStatistics();
        double tolerance = span.getCount() == 0 ? 0 : share * (span.getMax() - span.getMin());
        assertThat(values).as(path).containsExactly(old.values, within(tolerance));
        assertThat(sd).as("sd of %s", path).containsExactly(old.sd, within(tolerance));
    }

    private static Answer result(Client report, String path) {
        JsonNode document = ((ObjectNode) report.get(path).expect(200).json()).without(List.of("stored", "links"));
        if (document.has("failure")) {
            return new Answer(path, document, new double[0], new double[0]);
        }
        return document.has("estimate")
                ? surface(report, path, path + "/revision", document)
                : new Answer(path, document, csv(report, path + "/field.csv"), csv(report, path + "/sd.csv"));
    }

    private static Answer surface(Client report, String path, String route, JsonNode document) {
        JsonNode columns = report.get(route).expect(200).json();
        return new Answer(
                path,
                document,
                Client.JSON.convertValue(columns.get("value"), double[].class),
                Client.JSON.convertValue(columns.get("sd"), double[].class));
    }

    /** A matrix's cells, or a table's last column. */
    private static double[] csv(Client report, String path) {
        String text = report.get(path).expect(200).text();
        Stream<String> cells = text.startsWith("x")
                ? text.lines().skip(1).map(row -> row.substring(row.lastIndexOf(',') + 1))
                : text.lines().flatMap(row -> Arrays.stream(row.split(",", -1)));
        return cells.mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
    }
}
