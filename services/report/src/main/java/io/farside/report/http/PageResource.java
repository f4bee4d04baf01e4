package io.farside.report.http;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.formats.field.Arrangement;
import io.farside.formats.plot.Sketch;
import io.farside.report.document.JsonNumbers;
import io.farside.report.document.ProbeReading;
import io.farside.report.document.Probes;
import io.farside.report.document.ResultDocuments;
import io.farside.report.store.ResultStore;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.solver.Band;
import io.farside.solver.Field;
import io.farside.solver.ProblemInfo;
import io.farside.solver.Snapshot;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.ProblemType;
import io.farside.solver.internal.engine.Result;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** What the page draws. These routes change with the page, and are no part of the API. */
@Path("/page")
@Produces(MediaType.APPLICATION_JSON)
public final class PageResource {
    private static final int VIEW_SAMPLES = 40_000;
    private static final int THUMBNAIL_SAMPLES = 4096;

    private final StreamCatalog catalog;
    private final Lookup lookup;
    private final ResultStore store;
    private final ResultDocuments documents;
    private final Probes probes;

    PageResource(StreamCatalog catalog, Lookup lookup, ResultStore store, ResultDocuments documents, Probes probes) {
        this.catalog = catalog;
        this.lookup = lookup;
        this.store = store;
        this.documents = documents;
        this.probes = probes;
    }

    /** A problem for the form, with its kind of result. */
    public record Offer(@JsonUnwrapped ProblemInfo problem, Result.Kind result) {}

    /** A stream, with its newest result. */
    public record StreamCard(
            String name,
            String revision,
            String problem,
            String purpose,
            boolean simulated,
            boolean live,
            String dataUnit,
            String resultUnit,
            List<ProbeReading> probes,
            @Nullable JsonNode latest) {}

    /** Ages are reckoned from {@code now}, because a browser's clock may be wrong. */
    public record Overview(Instant now, List<StreamCard> streams) {}

    /** A {@link Sketch}, and how it lies. */
    public record Drawing(
            List<double[]> coordinates,
            boolean scattered,
            boolean inMetres,
            boolean rowsRunDown,
            boolean pipe,
            ArrayNode values) {}

    /** A sensor that the frame's stream had. */
    public record SensorPlace(String id, List<Double> position) {}

    /** Everything that is drawn of one result. */
    public record Views(
            Map<String, Drawing> measured,
            Drawing field,
            Drawing sd,
            @Nullable Drawing truth,
            List<SensorPlace> sensors,
            List<Band> spectrum,
            List<Snapshot> snapshots) {}

    @GET
    @Path("/problems")
    @Operation(hidden = true)
    public List<Offer> problems() {
        return Problems.ALL.stream()
                .map(type -> new Offer(type.info(), type.result()))
                .toList();
    }

    @GET
    @Path("/streams")
    @Operation(hidden = true)
    public Overview overview() {
        List<StreamCard> cards = catalog.all().stream().map(this::card).toList();
        return new Overview(Instant.now(), cards);
    }

    @GET
    @Path("/streams/{name}")
    @Operation(hidden = true)
    public Overview one(@RestPath String name) {
        StreamCard card = card(lookup.stream(name));
        return new Overview(Instant.now(), List.of(card));
    }

    @GET
    @Path("/streams/{name}/results/{id}")
    @Operation(hidden = true)
    public Views views(@RestPath String name, @RestPath String id) {
        Lookup.Solved solved = lookup.solved(name, id);
        Event event = solved.event();
        FieldResult solution = solved.result();
        Field field = solution.field();
        Map<String, Drawing> measured = new LinkedHashMap<>();
        Measured.of(event, solution)
                .forEach((input, sketch) -> measured.put(
                        input,
                        drawing(
                                event,
                                sketch.placedLike(
                                        field.layout(), event.getStream().getOptionsMap()))));
        double[] truth = Measured.array(event.getFrame().getTruthList());
        return new Views(
                measured,
                drawing(event, Sketch.of(field, VIEW_SAMPLES)),
                drawing(event, Sketch.of(solution.standardDeviation(), VIEW_SAMPLES)),
                truth.length == field.values().length
                        ? drawing(event, Sketch.of(new Field(field.layout(), truth), VIEW_SAMPLES))
                        : null,
                event.getStream().getLive().getSensorsList().stream()
                        .map(sensor -> new SensorPlace(sensor.getId(), sensor.getPositionList()))
                        .toList(),
                solution.spectrum(),
                solution.snapshots());
    }

    @GET
    @Path("/streams/{name}/results/{id}/thumbnail")
    @Operation(hidden = true)
    public Drawing thumbnail(@RestPath String name, @RestPath String id) {
        Lookup.Solved solved = lookup.solved(name, id);
        return drawing(solved.event(), Sketch.of(solved.result().field(), THUMBNAIL_SAMPLES));
    }

    @GET
    @Path("/streams/{name}/results/{id}/snapshots/{steps}")
    @Operation(hidden = true)
    public Drawing iterate(@RestPath String name, @RestPath String id, @RestPath String steps) {
        Lookup.Solved solved = lookup.solved(name, id);
        return drawing(solved.event(), Sketch.of(Lookup.iterate(solved.result(), steps), VIEW_SAMPLES));
    }

    private StreamCard card(StreamDefinition stream) {
        // First, because the page draws the probes anew only when the newest result changes.
        Optional<ResultStore.Row> newest = store.newest(stream.getIncarnation());
        return new StreamCard(
                stream.getName(),
                stream.getRevision(),
                stream.getProblem(),
                Problems.find(stream.getProblem()).map(ProblemType::purpose).orElse(""),
                stream.getSimulated(),
                stream.hasLive(),
                stream.getValueUnit(),
                Problems.sought(stream.getProblem(), stream.getOptionsMap()).unitFor(stream.getValueUnit()),
                probes.latest(stream),
                newest.map(row -> documents.serve(stream.getName(), row)).orElse(null));
    }

    private static Drawing drawing(Event event, Sketch sketch) {
        return new Drawing(
                sketch.coordinates(),
                sketch.scattered(),
                sketch.inMetres(),
                Arrangement.fromBytes(event.getFrame().getArrangement().toByteArray())
                        .rowsRunDown(),
                event.getStream().containsOptions("outerRadius"),
                JsonNumbers.brief(sketch.values()));
    }
}
