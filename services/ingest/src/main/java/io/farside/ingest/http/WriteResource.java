package io.farside.ingest.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.ingest.inlet.LineBatch;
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
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The route that takes readings as InfluxDB 2 does. */
@Path("/api/v2/write")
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

    /** A problem detail, with the two members that InfluxDB's clients show. */
    record Refusal(String type, String title, int status, String detail, String code, String message) {}

    @POST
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
        try {
            if (bucket == null) {
                throw new InvalidInputException("Name the stream in 'bucket', as in /api/v2/write?bucket=oven.");
            }
            EpochUnit unit = EpochUnit.named("'precision'", precision);
            admission.requireRoom(bucket);
            SensorStream stream = streams.require(bucket);
            if (!turns.tryAcquire(TURN_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new UnavailableException("Too many writes are waiting. Send this one again shortly.");
            }
            try {
                deliver(stream, text(body, encoding), unit);
            } finally {
                turns.release();
            }
            return Response.noContent().build();
        } catch (HttpProblem | InvalidInputException | UnavailableException e) {
            ProblemDetail problem = ProblemMapper.describe(e);
            String code = problem.title().toLowerCase(Locale.ROOT);
            Refusal refusal = new Refusal(
                    problem.type(), problem.title(), problem.status(), problem.detail(), code, problem.detail());
            return Response.fromResponse(new ProblemMapper().toResponse(e))
                    .entity(refusal)
                    .build();
        }
    }

    private void deliver(SensorStream stream, String lines, EpochUnit unit) {
        Delivery delivery = new Delivery(stream, Stamp.now());
        Optional<String> fault = LineBatch.read(lines, unit, delivery);
        publisher.deliver(List.of(delivery));
        if (fault.isPresent()) {
            throw new InvalidInputException(fault.get());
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
