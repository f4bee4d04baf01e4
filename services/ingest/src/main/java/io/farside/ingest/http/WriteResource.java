package io.farside.ingest.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.ingest.inlet.LineBatch;
import io.farside.ingest.inlet.Precision;
import io.farside.ingest.publish.Publisher;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.EpochUnit;
import io.farside.ingest.sensor.SensorCatalog;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.Stamp;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.http.ProblemDetail;
import io.farside.runtime.http.ProblemMapper;
import io.farside.runtime.service.Limit;
import io.farside.runtime.service.UnavailableException;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The routes that take readings as InfluxDB 1, 2 and 3 do. */
@Path("/")
public final class WriteResource {
    private static final Duration TURN_PATIENCE = Duration.ofSeconds(3);

    private final SensorCatalog streams;
    private final Publisher publisher;
    private final int mostBytes;
    private final Admission admission;

    /** Bounds the memory that bodies take. */
    private final Semaphore turns = new Semaphore(8, true);

    WriteResource(SensorCatalog streams, Publisher publisher, Admission admission, Config config) {
        this.mostBytes = Limit.WRITE_BYTES.in(config);

        this.admission = admission;
        this.streams = streams;
        this.publisher = publisher;
    }

    /** A problem detail, with the members that InfluxDB's clients show. */
    record Refusal(String type, String title, int status, String detail, String code, String message, String error) {}

    /** If it is {@code partial}, the good lines are kept beside bad ones. */
    private record Write(String stream, Precision precision, boolean partial, String encoding, InputStream body) {}

    @POST
    @Path("api/v2/write")
    @Operation(
            summary = "Write readings in InfluxDB line protocol",
            description =
                    "The bucket is the stream. 204 means that Kafka has the readings. With 422, it has the good ones.")
    public Response write(
            @RestQuery @Nullable String bucket,
            @RestQuery @DefaultValue("ns") String precision,
            @RestHeader("Content-Encoding") @DefaultValue("identity") String encoding,
            InputStream body)
            throws IOException, InterruptedException {
        return answer(
                () -> new Write(
                        named(bucket, "bucket", "/api/v2/write"),
                        Precision.of(EpochUnit.named("'precision'", precision)),
                        true,
                        encoding,
                        body),
                UnaryOperator.identity());
    }

    @POST
    @Path("write")
    @Operation(summary = "Write readings as to InfluxDB 1", description = "The database is the stream.")
    public Response writeAsVersion1(
            @RestQuery @Nullable String db,
            @RestQuery @DefaultValue("") String precision,
            @RestHeader("Content-Encoding") @DefaultValue("identity") String encoding,
            InputStream body)
            throws IOException, InterruptedException {
        return answer(
                () -> new Write(
                        named(db, "db", "/write"),
                        Precision.named(precision.isEmpty() ? "ns" : precision),
                        true,
                        encoding,
                        body),
                WriteResource::forDatabaseClients);
    }

    @POST
    @Path("api/v3/write_lp")
    @Operation(summary = "Write readings as to InfluxDB 3", description = "The database is the stream.")
    public Response writeAsVersion3(
            @RestQuery @Nullable String db,
            @RestQuery @DefaultValue("auto") String precision,
            @RestQuery("accept_partial") @DefaultValue("true") boolean partial,
            @RestHeader("Content-Encoding") @DefaultValue("identity") String encoding,
            InputStream body)
            throws IOException, InterruptedException {
        return answer(
                () -> new Write(
                        named(db, "db", "/api/v3/write_lp"), Precision.named(precision), partial, encoding, body),
                WriteResource::forDatabaseClients);
    }

    private static String named(@Nullable String stream, String parameter, String route) {
        if (stream == null) {
            throw new InvalidInputException(
                    "Name the stream in '" + parameter + "', as in " + route + "?" + parameter + "=oven.");
        }
        return stream;
    }

    /** Clients of InfluxDB 1 and 3 drop a batch on any 4xx, but Telegraf keeps it if it finds these words in a 404. */
    private static ProblemDetail forDatabaseClients(ProblemDetail problem) {
        return switch (problem.status()) {
            case 404 -> ProblemDetail.of(404, "database not found: " + problem.detail());
            case 422 -> ProblemDetail.of(400, "unable to parse: " + problem.detail());
            case 429 -> ProblemDetail.of(503, problem.detail());
            default -> problem;
        };
    }

    private Response answer(Supplier<Write> request, UnaryOperator<ProblemDetail> wording)
            throws IOException, InterruptedException {
        try {
            Write write = request.get();
            admission.requireRoom(write.stream());
            SensorStream stream = streams.require(write.stream());
            if (!turns.tryAcquire(TURN_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new UnavailableException("Too many writes are waiting. Send this one again shortly.");
            }
            try {
                deliver(stream, write);
            } finally {
                turns.release();
            }
            return Response.noContent().build();
        } catch (HttpProblem | InvalidInputException | UnavailableException e) {
            ProblemDetail problem = wording.apply(ProblemMapper.describe(e));
            String code = problem.title().toLowerCase(Locale.ROOT);
            String detail = problem.detail();
            return Response.fromResponse(new ProblemMapper().toResponse(e))
                    .status(problem.status())
                    .entity(new Refusal(
                            problem.type(), problem.title(), problem.status(), detail, code, detail, detail))
                    .build();
        }
    }

    private void deliver(SensorStream stream, Write write) throws IOException {
        String lines = text(write.body(), write.encoding());
        Delivery delivery = new Delivery(stream, Stamp.now());
        Optional<String> fault = LineBatch.read(lines, write.precision(), delivery);
        if (fault.isPresent() && !write.partial()) {
            throw new InvalidInputException(fault.get() + " Nothing was taken, as accept_partial asks.");
        }
        publisher.deliver(List.of(delivery));
        if (fault.isPresent()) {
            throw new InvalidInputException(fault.get() + " Readings kept: " + delivery.kept() + ".");
        }
    }

    private String text(InputStream body, String encoding) throws IOException {
        if (!encoding.matches("(?i)gzip|identity")) {
            throw new HttpProblem(
                    Response.Status.UNSUPPORTED_MEDIA_TYPE,
                    "Content-Encoding must be gzip or identity, not " + Excerpt.setting(encoding) + ".");
        }
        try (InputStream plain = encoding.equalsIgnoreCase("gzip") ? new GZIPInputStream(body) : body) {
            byte[] content = plain.readNBytes(mostBytes + 1);
            if (content.length > mostBytes) {
                throw new HttpProblem(
                        Response.Status.REQUEST_ENTITY_TOO_LARGE,
                        "A write can have at most " + mostBytes + " bytes once unpacked. Send it in parts.");
            }
            return new String(content, UTF_8);
        } catch (ZipException | EOFException e) {
            throw new HttpProblem(Response.Status.BAD_REQUEST, "The body is not gzip, or is cut off.");
        }
    }
}
