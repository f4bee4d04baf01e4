package io.farside.ingest.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.ingest.sensor.SensorCatalog;
import io.farside.ingest.sensor.SensorStream;
import io.farside.runtime.service.UnavailableException;
import io.farside.solver.InvalidInputException;
import io.netty.handler.codec.http.QueryStringDecoder;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The routes by which InfluxDB's clients check a server before they write to it. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public final class InfluxResource {
    /** Clients choose their requests by it. This version has both /write and /api/v2/write. */
    private static final String VERSION = "1.8.10";

    /** Far more than any statement that is answered. */
    private static final int LONGEST_FORM = 16 << 10;

    private final SensorCatalog streams;
    private final Admission admission;

    InfluxResource(SensorCatalog streams, Admission admission) {
        this.streams = streams;
        this.admission = admission;
    }

    @GET
    @Path("ping")
    @Operation(summary = "Answer an InfluxDB client's ping")
    public Response ping(@RestQuery boolean verbose) {
        return versioned(verbose ? Response.ok(Map.of("version", VERSION)) : Response.noContent());
    }

    @GET
    @Path("health")
    @Operation(summary = "Tell an InfluxDB client whether it can write")
    public Response health() {
        try {
            admission.requireKafka();
            return health(Response.Status.OK, "pass", "ready for writes");
        } catch (UnavailableException e) {
            // Anyone may ask, so the cause stays in the log.
            return health(Response.Status.SERVICE_UNAVAILABLE, "fail", "not ready for writes");
        }
    }

    @GET
    @Path("query")
    @Operation(summary = "Answer the statements that InfluxDB 1 clients send at their start")
    public Response query(@RestQuery @Nullable String q) {
        List<String> names =
                streams.all().stream().map(SensorStream::name).sorted().toList();
        try {
            return versioned(Response.ok(Map.of("results", InfluxStatements.answer(Objects.toString(q, ""), names))));
        } catch (InvalidInputException e) {
            return refusal(Response.Status.BAD_REQUEST, String.valueOf(e.getMessage()));
        }
    }

    @POST
    @Path("query")
    @Operation(summary = "The same as GET, with the statements in the URL or in a form")
    public Response queryInForm(@RestQuery @Nullable String q, InputStream body) throws IOException {
        byte[] form = body.readNBytes(LONGEST_FORM + 1);
        if (form.length > LONGEST_FORM) {
            return refusal(Response.Status.REQUEST_ENTITY_TOO_LARGE, "A query can have " + LONGEST_FORM + " bytes.");
        }
        List<String> inForm;
        try {
            inForm = new QueryStringDecoder(new String(form, UTF_8), UTF_8, false, LONGEST_FORM, true)
                    .parameters()
                    .get("q");
        } catch (IllegalArgumentException e) {
            return refusal(Response.Status.BAD_REQUEST, "The body is not a URL-encoded form.");
        }
        return query(inForm == null ? q : inForm.get(0));
    }

    private static Response health(Response.Status code, String status, String message) {
        return versioned(Response.status(code)
                .entity(Map.of(
                        "name", "farside", "status", status, "message", message, "checks", List.of(), "version",
                        VERSION)));
    }

    private static Response refusal(Response.Status status, String cause) {
        return versioned(Response.status(status).entity(Map.of("error", cause)));
    }

    private static Response versioned(Response.ResponseBuilder response) {
        return response.header("X-Influxdb-Version", VERSION)
                .header("X-Influxdb-Build", "Farside")
                .build();
    }
}
