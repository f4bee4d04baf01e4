package io.farside.runtime;

import io.netty.handler.codec.http.HttpResponseStatus;

/** The body of every HTTP error, as RFC 9457 defines it. */
public record ProblemDetail(String type, String title, int status, String detail) {
    public static final String MEDIA_TYPE = "application/problem+json";

    public static ProblemDetail of(int status, String detail) {
        return new ProblemDetail(
                "about:blank", HttpResponseStatus.valueOf(status).reasonPhrase(), status, detail);
    }
}
