package io.farside.report.http;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.document.ResultDocuments;
import io.farside.report.document.SurfaceDocuments;
import io.farside.report.probe.ProbeReading;
import io.farside.report.probe.ProbeStatus;
import io.farside.report.store.ResultStore;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The routes that serve what a stream's probes have shown. */
@Path("/v1/streams/{name}/probes")
@Produces(MediaType.APPLICATION_JSON)
public final class ProbesResource {

    private final Lookup lookup;
    private final ResultDocuments documents;

    ProbesResource(Lookup lookup, ResultDocuments documents) {
        this.lookup = lookup;
        this.documents = documents;
    }

    /** How each probe stands. */
    public record Latest(List<ProbeStatus> items) {}

    /** A reading, with its time and the id of its result. */
    public record Entry(
            String time, String result, @JsonUnwrapped ProbeReading reading) {}

    /** Readings, newest first, and the URL of the next page if there is one. */
    public record History(List<Entry> items, @Nullable String next) {
        public String toCsv() throws IOException {
            StringWriter table = new StringWriter();
            try (CsvWriter csv = CsvWriter.builder().build(table)) {
                csv.writeRecord("time", "result", "probe", "value", "sd", "probability", "alert");
                for (Entry entry : items) {
                    ProbeReading reading = entry.reading();
                    csv.writeRecord(
                            text(entry.time()),
                            entry.result(),
                            text(reading.name()),
                            cell(reading.value()),
                            cell(reading.sd()),
                            cell(reading.probability()),
                            cell(reading.alert()));
                }
            }
            return table.toString();
        }

        /** A spreadsheet would run text that starts like a formula, also after a semicolon if that is its separator. */
        private static String text(String text) {
            return text.replaceAll("(^|;)(?=[\\s\"]*[-+=@])", "$1'");
        }

        private static String cell(@Nullable Object value) {
            return Objects.toString(value, "");
        }
    }

    @GET
    @Operation(summary = "Show each probe's state and newest reading")
    public Latest latest(@RestPath String name) {
        return new Latest(lookup.probes(lookup.stream(name)));
    }

    @GET
    @Path("/history")
    @Operation(summary = "List the probes' readings, newest first", description = "`limit` counts results.")
    public History history(
            @RestPath String name,
            @RestQuery @Nullable String probe,
            @RestQuery @Nullable String limit,
            @RestQuery @Nullable String cursor) {
        return read(name, probe, Paging.parse(limit, cursor), "history");
    }

    @GET
    @Path("/history.csv")
    @Produces("text/csv;charset=UTF-8")
    @Operation(summary = "Download the probes' readings", description = "The `Link` header names the next page.")
    public Response csv(
            @RestPath String name,
            @RestQuery @Nullable String probe,
            @RestQuery @Nullable String limit,
            @RestQuery @Nullable String cursor)
            throws IOException {
        History history = read(name, probe, Paging.parse(limit, cursor), "history.csv");
        Response.ResponseBuilder response = Response.ok(history.toCsv());
        return (history.next() == null ? response : response.link(history.next(), "next")).build();
    }

    private History read(String name, @Nullable String probe, Paging paging, String route) {
        StreamDefinition stream = lookup.stream(name);
        Lookup.requireProbe(stream, probe);
        List<ResultStore.Row> rows =
                lookup.store().solvedBefore(stream.getIncarnation(), paging.before(), paging.size() + 1);
        List<Entry> entries = rows.stream()
                .limit(paging.size())
                .map(ResultStore.Row::parse)
                .flatMap(result -> documents.probesIn(result).stream()
                        .filter(reading -> probe == null || reading.name().equals(probe))
                        .map(reading ->
                                new Entry(timeOf(result), result.path("id").asText(), reading)))
                .toList();
        return new History(entries, paging.next("/v1/streams/" + name + "/probes/" + route, rows, probe));
    }

    /** A surface's running estimate is for another time than its frame's first row. */
    private static String timeOf(JsonNode result) {
        JsonNode estimate = result.path(SurfaceDocuments.ESTIMATE);
        return (estimate.isObject() ? estimate : result).path("time").asText();
    }
}
