package io.farside.ingest;

import io.farside.runtime.HttpProblem;
import io.farside.runtime.ProblemDetail;
import io.quarkus.runtime.configuration.MemorySize;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.json.Json;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Refuses an oversized body from its header, with a problem detail. Quarkus's own refusal has no body. */
@Singleton
final class BodyLimit {
    private static final long DEFINITION_BYTES = 256 * 1024;
    private static final Pattern LENGTH = Pattern.compile("[0-9]{1,18}");

    private final long frameBytes;

    BodyLimit(@ConfigProperty(name = "quarkus.http.limits.max-body-size") MemorySize limit) {
        frameBytes = limit.asLongValue();
    }

    /** Reads a definition, whose length a chunked request does not declare. */
    static byte[] readDefinition(InputStream body) throws IOException {
        byte[] content = body.readNBytes((int) DEFINITION_BYTES + 1);
        if (content.length > DEFINITION_BYTES) {
            throw new HttpProblem(
                    Response.Status.REQUEST_ENTITY_TOO_LARGE,
                    "A definition can have at most " + DEFINITION_BYTES + " bytes.");
        }
        return content;
    }

    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).handler(this::check);
    }

    private void check(RoutingContext request) {
        String length = request.request().getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length == null || !LENGTH.matcher(length).matches() || Long.parseLong(length) <= frameBytes) {
            request.next();
            return;
        }
        request.response()
                .setStatusCode(413)
                .putHeader(HttpHeaders.CONTENT_TYPE, ProblemDetail.MEDIA_TYPE)
                .putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE)
                .end(Json.encode(ProblemDetail.of(
                        413, "The body has " + length + " bytes, and the limit is " + frameBytes + ".")))
                .onComplete(sent -> request.request().connection().close());
    }
}
