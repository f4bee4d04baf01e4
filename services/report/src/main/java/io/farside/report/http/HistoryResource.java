package io.farside.report.http;

import io.farside.events.v1.StreamDefinition;
import io.farside.report.document.ResultDocuments;
import io.farside.report.document.SurfaceDocuments;
import io.farside.report.probe.HistoryTimes;
import io.farside.report.store.HistoryStore;
import io.farside.report.store.SurfacePoint;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.http.PageSize;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Result;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The routes that serve a stream's history, with every revision so far applied. */
@Path("/v1/streams/{name}")
public final class HistoryResource {
    private static final PageSize SIZE = new PageSize(2000, 100_000);

    private final Lookup lookup;
    private final HistoryStore store;

    HistoryResource(Lookup lookup, HistoryStore store) {
        this.lookup = lookup;
        this.store = store;
    }

    @GET
    @Path("/history")
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(
            summary = "Show the newest points of a hidden surface's history",
            description = "`earlier` is the URL of the points before these, or null.")
    public Map<String, @Nullable Object> newest(
            @RestPath String name,
            @RestQuery @Nullable String from,
            @RestQuery @Nullable String to,
            @RestQuery @Nullable String limit) {
        StreamDefinition stream = stream(name);
        int size = SIZE.parse(limit);
        long first = parseTime("from", from, Long.MIN_VALUE);
        List<SurfacePoint> points =
                store.newest(stream.getIncarnation(), first, parseTime("to", to, Long.MAX_VALUE), size + 1);
        boolean more = points.size() > size;
        Map<String, @Nullable Object> page =
                new LinkedHashMap<>(SurfaceDocuments.columns(stream, points.subList(more ? 1 : 0, points.size())));
        page.put(
                "earlier",
                more
                        ? ResultDocuments.historyPath(name) + "?limit=" + size + "&to="
                                + HistoryTimes.spell(points.get(0).time())
                                + (from == null ? "" : "&from=" + HistoryTimes.spell(first))
                        : null);
        return page;
    }

    @GET
    @Path("/history.csv")
    @Operation(summary = "Download a hidden surface's history")
    public Response csv(@RestPath String name, @RestQuery @Nullable String from, @RestQuery @Nullable String to) {
        StreamDefinition stream = stream(name);
        long first = parseTime("from", from, Long.MIN_VALUE);
        long last = parseTime("to", to, Long.MAX_VALUE);
        return SurfaceDocuments.csv(stream, store.all(stream.getIncarnation(), first, last));
    }

    private StreamDefinition stream(String name) {
        StreamDefinition stream = lookup.stream(name);
        if (Problems.named(stream.getProblem()).result() != Result.Kind.HISTORY) {
            throw HttpProblem.notFound("A " + stream.getProblem() + " stream has no history. See its results.");
        }
        return stream;
    }

    private static long parseTime(String parameter, @Nullable String text, long absent) {
        if (text == null) {
            return absent;
        }
        try {
            return text.matches("-?\\d{1,10}(\\.\\d{1,20})?")
                    ? new BigDecimal(text)
                            .movePointRight(9)
                            .setScale(0, RoundingMode.HALF_EVEN)
                            .longValueExact()
                    // An unescaped '+' before the offset arrives as a space.
                    : Instant.EPOCH.until(OffsetDateTime.parse(text.replace(' ', '+')), ChronoUnit.NANOS);
        } catch (DateTimeParseException | ArithmeticException e) {
            throw new InvalidInputException(
                    "'" + parameter + "' must be seconds since 1970, or ISO 8601 with an offset, not '" + text + "'.",
                    e);
        }
    }
}
