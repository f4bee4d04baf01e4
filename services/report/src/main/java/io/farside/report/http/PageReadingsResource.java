package io.farside.report.http;

import io.farside.events.v1.Event;
import io.farside.events.v1.Preview;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.store.ResultStore;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** The readings that the page draws beside a hidden surface's history. No part of the API. */
@Path("/page/streams/{name}/results/{id}/readings")
public final class PageReadingsResource {
    private static final int MOST_RESULTS = 100;
    private static final int ENOUGH_ROWS = 1000;
    private static final String TRUTH = "truth";

    private final Lookup lookup;
    private final ResultStore store;

    PageReadingsResource(Lookup lookup, ResultStore store) {
        this.lookup = lookup;
        this.store = store;
    }

    /** One sensor, oldest first, over seconds since 1970. */
    public record Series(String name, List<Double> time, List<Float> values) {}

    /** The readings of a result and of those just before it. */
    public record Recent(List<Series> sensors, @Nullable Series truth) {}

    @GET
    @Produces(MediaType.APPLICATION_JSON)
    @Operation(hidden = true)
    public Recent recent(@RestPath String name, @RestPath String id) {
        StreamDefinition stream = lookup.stream(name);
        Map<String, Series> series = new LinkedHashMap<>();
        for (ResultStore.Row row :
                store.solvedBefore(stream.getIncarnation(), lookup.row(name, id).sequence() + 1, MOST_RESULTS)) {
            store.findEvent(stream.getIncarnation(), row.id())
                    .filter(Event::hasSurface)
                    .ifPresent(
                            event -> event.getFrame().getPreviewsList().forEach(preview -> prepend(preview, series)));
            if (series.values().stream().anyMatch(sensor -> sensor.time().size() >= ENOUGH_ROWS)) {
                break;
            }
        }
        Series truth = stream.getSimulated() ? series.remove(TRUTH) : null;
        return new Recent(List.copyOf(series.values()), truth);
    }

    private static void prepend(Preview preview, Map<String, Series> series) {
        Series sensor = series.computeIfAbsent(
                preview.getInput(), name -> new Series(name, new ArrayList<>(), new ArrayList<>()));
        sensor.time().addAll(0, preview.getCoordinates(0).getValuesList());
        sensor.values().addAll(0, preview.getValuesList());
    }
}
