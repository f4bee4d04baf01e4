package io.farside.report.http;

import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.store.ResultStore;
import io.farside.runtime.engine.Engines;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.solver.Field;
import io.farside.solver.internal.engine.FieldResult;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;

/** Finds what a URL names, or throws the problem that its client should see. */
@Singleton
final class Lookup {
    private final StreamCatalog catalog;
    private final ResultStore store;
    private final Engines engines;

    Lookup(StreamCatalog catalog, ResultStore store, Engines engines) {
        this.engines = engines;
        this.catalog = catalog;
        this.store = store;
    }

    StreamDefinition stream(String name) {
        return catalog.find(name).orElseThrow(() -> HttpProblem.noSuchStream(name));
    }

    ResultStore.Row row(String name, String id) {
        return store.find(stream(name).getIncarnation(), id).orElseThrow(() -> noResult(name, id));
    }

    static Field iterate(FieldResult solution, String steps) {
        if (steps.equals("limit")) {
            return solution.limit();
        }
        return solution.snapshots().stream()
                .filter(snapshot -> Long.toString(snapshot.steps()).equals(steps))
                .findFirst()
                .map(snapshot -> solution.iterate(snapshot.steps()))
                .orElseThrow(() -> new HttpProblem(
                        Response.Status.NOT_FOUND, "This result has no snapshot at '" + steps + "' steps."));
    }

    /** A result that is a field, and the event that brought it. */
    record Solved(Event event, FieldResult result) {}

    Solved solved(String name, String id) {
        return solved(answered(name, id));
    }

    Solved solved(Event event) {
        if (engines.result(event).orElseThrow() instanceof FieldResult result) {
            return new Solved(event, result);
        }
        throw new HttpProblem(
                Response.Status.NOT_FOUND,
                "A result of " + event.getStream().getProblem() + " is a table. Ask for it as CSV.");
    }

    /** A result of any kind. */
    Event answered(String name, String id) {
        Event event = store.findEvent(stream(name).getIncarnation(), id).orElseThrow(() -> noResult(name, id));
        if (event.hasFailure()) {
            throw new HttpProblem(
                    Response.Status.CONFLICT,
                    "Frame '" + id + "' failed in " + event.getFailure().getService() + ": "
                            + event.getFailure().getCause());
        }
        return event;
    }

    private static HttpProblem noResult(String name, String id) {
        return new HttpProblem(
                Response.Status.NOT_FOUND,
                "Stream '" + name + "' has no result '" + id + "'. It may still be on its way.");
    }
}
