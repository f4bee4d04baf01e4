package io.farside.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.SolverMessages;
import io.farside.events.v1.Event;
import io.farside.runtime.HttpProblem;
import io.farside.runtime.StreamCatalog;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Solution;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The routes that serve stored results. */
@Path("/v1/streams/{name}/results")
public final class ResultsResource {
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LIMIT = 1000;

    private final StreamCatalog catalog;
    private final ResultStore store;
    private final ResultDocuments documents;

    ResultsResource(StreamCatalog catalog, ResultStore store, ResultDocuments documents) {
        this.catalog = catalog;
        this.store = store;
        this.documents = documents;
    }

    /** Results, newest first, and the URL of the next page if there is one. */
    public record Page(List<JsonNode> items, @Nullable String next) {}

    /** One iterate, and the URL of its field. */
    public record SnapshotView(long steps, double residual, double estimatedError, String field) {}

    /** The iterates, and the URL of the field that they tend to. */
    public record SnapshotList(List<SnapshotView> items, String limit) {}

    @GET
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "List a stream's results, newest first")
    public Page list(@RestPath String name, @RestQuery @Nullable String limit, @RestQuery @Nullable String cursor) {
        int size = limit == null ? DEFAULT_LIMIT : parseLimit(limit);
        long before = cursor == null ? Long.MAX_VALUE : Cursors.parse(cursor, "'cursor'");
        List<ResultStore.Row> rows = store.before(incarnation(name), before, size + 1);
        return new Page(
                rows.stream().limit(size).map(row -> documents.serve(name, row)).toList(),
                rows.size() > size
                        ? "/v1/streams/" + name + "/results?limit=" + size + "&cursor="
                                + rows.get(size - 1).sequence()
                        : null);
    }

    @GET
    @Path("/{id}")
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "Show a result's summary", description = "404 until the result is ready.")
    public JsonNode show(@RestPath String name, @RestPath String id) {
        return documents.serve(name, store.find(incarnation(name), id).orElseThrow(() -> noResult(name, id)));
    }

    @GET
    @Path("/{id}/field.{extension}")
    @Operation(summary = "Download the result as npy, csv or png")
    public Response field(@RestPath String name, @RestPath String id, @RestPath String extension) throws IOException {
        return download(solved(name, id), extension, Solution::field);
    }

    @GET
    @Path("/{id}/sd.{extension}")
    @Operation(summary = "Download the result's pointwise standard deviation")
    public Response standardDeviation(@RestPath String name, @RestPath String id, @RestPath String extension)
            throws IOException {
        return download(solved(name, id), extension, Solution::standardDeviation);
    }

    @GET
    @Path("/{id}/truth.{extension}")
    @Operation(summary = "Download the exact answer that a simulated frame came with")
    public Response truth(@RestPath String name, @RestPath String id, @RestPath String extension) throws IOException {
        Event event = solved(name, id);
        if (event.getFrame().getTruthCount() == 0) {
            throw new HttpProblem(Response.Status.NOT_FOUND, "Frame '" + id + "' came without a truth.");
        }
        double[] values = event.getFrame().getTruthList().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        return download(event, extension, solution -> new Field(solution.field().layout(), values));
    }

    @GET
    @Path("/{id}/snapshots")
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(summary = "List the iterates that the result was chosen from")
    public SnapshotList snapshots(@RestPath String name, @RestPath String id) {
        String base = ResultDocuments.path(name, id) + "/snapshots/";
        List<SnapshotView> items = SolverMessages.decode(solved(name, id).getSolution()).snapshots().stream()
                .map(snapshot -> new SnapshotView(
                        snapshot.steps(),
                        snapshot.residual(),
                        snapshot.estimatedError(),
                        base + snapshot.steps() + "/field.npy"))
                .toList();
        return new SnapshotList(items, base + "limit/field.npy");
    }

    @GET
    @Path("/{id}/snapshots/{steps}/field.{extension}")
    @Operation(summary = "Download an iterate", description = "`steps` is one of the listed snapshots, or `limit`.")
    public Response snapshot(
            @RestPath String name, @RestPath String id, @RestPath String steps, @RestPath String extension)
            throws IOException {
        return download(solved(name, id), extension, solution -> iterate(solution, steps));
    }

    private static Field iterate(Solution solution, String steps) {
        if (steps.equals("limit")) {
            return solution.limit();
        }
        return solution.snapshots().stream()
                .filter(snapshot -> Long.toString(snapshot.steps()).equals(steps))
                .findFirst()
                .map(snapshot -> solution.iterate(snapshot.steps()))
                .orElseThrow(() -> new HttpProblem(
                        Response.Status.NOT_FOUND, "This result has no snapshot at '" + steps + "' steps."));
    }

    private static Response download(Event event, String extension, Function<Solution, Field> view) throws IOException {
        return Download.byExtension(extension)
                .of(view.apply(SolverMessages.decode(event.getSolution())), event.getFrame());
    }

    private Event solved(String name, String id) {
        Event event = store.findEvent(incarnation(name), id).orElseThrow(() -> noResult(name, id));
        if (!event.hasSolution()) {
            throw new HttpProblem(
                    Response.Status.CONFLICT,
                    "Frame '" + id + "' failed in " + event.getFailure().getService() + ": "
                            + event.getFailure().getCause());
        }
        return event;
    }

    private String incarnation(String name) {
        return catalog.find(name)
                .orElseThrow(() -> HttpProblem.noSuchStream(name))
                .getIncarnation();
    }

    private static HttpProblem noResult(String name, String id) {
        return new HttpProblem(
                Response.Status.NOT_FOUND,
                "Stream '" + name + "' has no result '" + id + "'. It may still be on its way.");
    }

    private static int parseLimit(String text) {
        if (!text.matches("[1-9][0-9]{0,3}") || Integer.parseInt(text) > MAX_LIMIT) {
            throw new InvalidInputException(
                    "'limit' must be a whole number from 1 to " + MAX_LIMIT + ", not '" + text + "'.");
        }
        return Integer.parseInt(text);
    }
}
