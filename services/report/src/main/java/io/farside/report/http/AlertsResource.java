package io.farside.report.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.probe.Acknowledgement;
import io.farside.report.probe.ProbeStatus;
import io.farside.report.store.ChangeStore;
import io.farside.report.store.ResultStore;
import io.farside.report.store.WatchStore;
import io.farside.runtime.http.HttpProblem;
import io.farside.solver.InvalidInputException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The routes that list and acknowledge probes' changes of state. */
@Path("/v1/streams/{name}/probes")
@Produces(MediaType.APPLICATION_JSON)
public final class AlertsResource {
    private static final int LONGEST_NOTE = 1000;

    /** Room for the longest note and name, with every character escaped. */
    private static final int LONGEST_BODY = 16 << 10;

    private static final String FORM = "The body must be JSON such as {\"probe\": \"Weld\", \"note\": \"On my way\"},"
            + " with a note of up to " + LONGEST_NOTE + " characters.";

    private final Lookup lookup;
    private final ChangeStore changes;
    private final ObjectMapper json;

    AlertsResource(Lookup lookup, ChangeStore changes, ObjectMapper json) {
        this.lookup = lookup;
        this.changes = changes;
        this.json = json;
    }

    /** Changes of state, newest first, and the URL of the next page if there is one. */
    public record Changes(List<JsonNode> items, @Nullable String next) {}

    @GET
    @Path("/alerts")
    @Operation(summary = "List the probes' changes of state, newest first")
    public Changes alerts(
            @RestPath String name,
            @RestQuery @Nullable String probe,
            @RestQuery @Nullable String limit,
            @RestQuery @Nullable String cursor) {
        StreamDefinition stream = lookup.stream(name);
        Paging paging = Paging.parse(limit, cursor);
        List<ResultStore.Row> rows = changes.before(stream.getIncarnation(), probe, paging.before(), paging.size() + 1);
        // A probe that was removed keeps its history.
        if (rows.isEmpty()) {
            Lookup.requireProbe(stream, probe);
        }
        return new Changes(
                rows.stream()
                        .limit(paging.size())
                        .<JsonNode>map(ResultStore.Row::parse)
                        .toList(),
                paging.next("/v1/streams/" + name + "/probes/alerts", rows, probe));
    }

    @POST
    @Path("/acknowledge")
    @Operation(
            summary = "Acknowledge a probe's alert, or that it is unknown",
            description = "The body is JSON: `probe`, and a `note` if you like. It never clears an alert.")
    public ProbeStatus acknowledge(@RestPath String name, InputStream body) throws IOException {
        JsonNode request = parse(body.readNBytes(LONGEST_BODY));
        String probe = request.path("probe").asText();
        WatchStore watches = lookup.watches();
        String seen = watches.find(lookup.stream(name).getIncarnation()).revision();
        StreamDefinition stream = lookup.catalog().findLatest(name).orElseThrow(() -> HttpProblem.noSuchStream(name));
        Lookup.requireProbe(stream, probe);
        long now = System.currentTimeMillis();
        if (!seen.equals(stream.getRevision())) {
            watches.define(stream, seen, now);
        }
        Acknowledgement acknowledgement = new Acknowledgement(
                Instant.ofEpochMilli(now).toString(), request.path("note").asText(""));
        if (!watches.acknowledge(stream.getIncarnation(), probe, acknowledgement, now)) {
            throw new HttpProblem(
                    Response.Status.CONFLICT, "Probe '" + probe + "' is ok, so there is nothing to acknowledge.");
        }
        return lookup.probes(stream).stream()
                .filter(status -> status.reading().name().equals(probe))
                .findFirst()
                .orElseThrow();
    }

    private JsonNode parse(byte[] body) {
        JsonNode request;
        try {
            request = json.readTree(body);
        } catch (IOException e) {
            throw new InvalidInputException(FORM, e);
        }
        JsonNode note = request.path("note");
        if (!request.path("probe").isTextual()
                || request.size() > (request.has("note") ? 2 : 1)
                || (request.hasNonNull("note") && !note.isTextual())
                || note.asText().codePoints().count() > LONGEST_NOTE) {
            throw new InvalidInputException(FORM);
        }
        if (note.asText().codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
            throw new InvalidInputException("'note' holds half of a surrogate pair, which is not text.");
        }
        return request;
    }
}
