package io.farside.ingest.http;

import jakarta.ws.rs.NameBinding;
import jakarta.ws.rs.core.HttpHeaders;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Set;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.core.multipart.FormDataParser;
import org.jboss.resteasy.reactive.server.core.multipart.MultiPartParserDefinition;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;

/**
 * Has a small form parsed in memory. Quarkus would write every part to a file on another thread, which costs more than
 * smoothing a small frame does, and has no setting against it. It leaves a form alone that is already parsed.
 */
public final class SmallUploads {
    private static final int MOST_BYTES = 16 << 10;

    private final MultiPartParserDefinition inMemory = new MultiPartParserDefinition(() -> Runnable::run)
            .setFileSizeThreshold(MOST_BYTES)
            .setMaxAttributeSize(MOST_BYTES);

    /** Marks a route whose forms are treated so. */
    @NameBinding
    @Retention(RetentionPolicy.RUNTIME)
    public @interface InMemory {}

    @InMemory
    @ServerRequestFilter(nonBlocking = true)
    public void parse(ResteasyReactiveContainerRequestContext request) throws Exception {
        long length = BodyLimit.declaredLength(request.getHeaderString(HttpHeaders.CONTENT_LENGTH));
        if (length > 0 && length <= MOST_BYTES) {
            FormDataParser parser =
                    inMemory.create((ResteasyReactiveRequestContext) request.getServerRequestContext(), Set.of());
            if (parser != null) {
                parser.parse();
            }
        }
    }
}
