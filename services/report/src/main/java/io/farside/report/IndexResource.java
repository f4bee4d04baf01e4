package io.farside.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.StreamCatalog;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.Locale;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The front page: the streams, each with its latest result. */
@Path("/")
public final class IndexResource {
    private static final String PAGE = """
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark">
            <title>Farside</title>
            <style>
              body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem }
              main { display: flex; flex-wrap: wrap; gap: 1.5rem }
              section { width: 16rem; overflow-wrap: anywhere }
              img { width: 100%%; image-rendering: pixelated }
            </style>
            <h1>Farside</h1>
            <p>Each stream with its latest result. Reload for newer ones.</p>
            <main>%s</main>
            <p><a href="/q/openapi">OpenAPI</a> | <a href="/q/health">Health</a> | <a href="/q/metrics">Metrics</a></p>
            </html>
            """;

    private final StreamCatalog catalog;
    private final ResultStore store;
    private final ResultDocuments documents;

    IndexResource(StreamCatalog catalog, ResultStore store, ResultDocuments documents) {
        this.catalog = catalog;
        this.store = store;
        this.documents = documents;
    }

    @GET
    @Produces("text/html;charset=UTF-8")
    @Operation(hidden = true)
    public String page() {
        String sections = catalog.all().stream().map(this::section).collect(Collectors.joining());
        return PAGE.formatted(
                sections.isEmpty()
                        ? "<p>There are no streams yet. Define one with <code>PUT /v1/streams/NAME</code>.</p>"
                        : sections);
    }

    private String section(StreamDefinition stream) {
        String latest = store.newest(stream.getIncarnation())
                .map(row -> result(documents.serve(stream.getName(), row)))
                .orElse("<p>No result yet.</p>");
        return "<section><h2><a href=\"/v1/streams/%s/results\">%<s</a></h2><p>%s%s</p>%s</section>"
                .formatted(
                        escape(stream.getName()),
                        escape(stream.getProblem()),
                        stream.getSimulated() ? ", simulated data" : "",
                        latest);
    }

    private static String result(JsonNode result) {
        if (result.has("failure")) {
            return "<p>Frame %s failed: %s</p>"
                    .formatted(
                            escape(result.path("id").asText()),
                            escape(result.at("/failure/cause").asText()));
        }
        JsonNode error = result.path("errorAgainstTruth");
        return "<a href=\"%s\"><img src=\"%s\" alt=\"The recovered field\"></a><p>%s%s</p>"
                .formatted(
                        escape(result.at("/links/self").asText()),
                        escape(result.at("/links/picture").asText()),
                        escape(result.path("time").asText()),
                        error.isNumber()
                                ? String.format(Locale.ROOT, "<br>%.1f %% from the truth", 100 * error.asDouble())
                                : "");
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
