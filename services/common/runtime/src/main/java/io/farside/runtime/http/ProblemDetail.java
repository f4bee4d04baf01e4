package io.farside.runtime.http;

import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.json.Json;

/** The body of every HTTP error, as RFC 9457 defines it. */
public record ProblemDetail(String type, String title, int status, String detail) {
    static final String MEDIA_TYPE = "application/problem+json";

    public static ProblemDetail of(int status, String detail) {
        return new ProblemDetail(
                "about:blank", HttpResponseStatus.valueOf(status).reasonPhrase(), status, detail);
    }

    /** Answers a request that has not reached a resource. */
    public Future<Void> send(HttpServerResponse response) {
        return response.setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, MEDIA_TYPE)
                .end(Json.encode(this));
    }
}
