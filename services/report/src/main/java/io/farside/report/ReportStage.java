package io.farside.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.events.v1.Outputs;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.document.ResultDocuments;
import io.farside.report.store.Database;
import io.farside.report.store.NewResult;
import io.farside.report.store.PendingResults;
import io.farside.report.store.ResultStore;
import io.farside.report.store.WatchStore;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.runtime.stage.Stage;
import io.farside.runtime.state.StageState;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.streams.Topology;

/** Stores each result, and exports it if its stream asks. The database is outside Kafka's transaction, so an event can come twice and must do no harm. */
@Singleton
record ReportStage(
        StreamCatalog catalog,
        Database database,
        ResultStore store,
        WatchStore watches,
        PendingResults pending,
        ResultDocuments documents)
        implements Stage {

    /** A replica that cannot reach the database takes no partition from one that can. */
    @Override
    public Topology topology(MeterRegistry meters) {
        database.requireAvailable();
        return Stage.super.topology(meters);
    }

    @Override
    public void flush() {
        pending.write();
    }

    @Override
    public Topic input() {
        return Topic.RESULTS;
    }

    @Override
    public Set<Topic> outputs() {
        return Set.of(Topic.JSON_RESULTS);
    }

    @Override
    public List<Outgoing> process(Event event, StageState state) {
        if (event.hasDeletion()) {
            pending.write();
            watches.delete(event.getStream().getIncarnation(), System.currentTimeMillis());
            store.deleteAll(event.getStream().getIncarnation());
            return List.of();
        }
        // Exported even if it was stored before: the transaction that stored it may have been aborted.
        Optional<Event> stored = owner(event.getStream()).map(owner -> store(event, owner));
        return stored.filter(ReportStage::isExported).map(this::export).stream().toList();
    }

    private Outgoing export(Event event) {
        byte[] document = documents.export(event).getBytes(UTF_8);
        return new Outgoing(Topic.JSON_RESULTS, event.getStream().getName(), document);
    }

    private static boolean isExported(Event event) {
        Outputs outputs = event.getStream().getOutputs();
        return outputs.getKafka() || outputs.getMqtt();
    }

    /** The live stream that an event belongs to. An unreadable record has only a name to go by. */
    private Optional<StreamDefinition> owner(StreamDefinition carried) {
        String incarnation = carried.getIncarnation();
        Predicate<StreamDefinition> owns =
                stream -> incarnation.isEmpty() || stream.getIncarnation().equals(incarnation);
        return catalog.find(carried.getName())
                .filter(owns)
                .or(() -> catalog.findLatest(carried.getName()).filter(owns));
    }

    private Event store(Event arrived, StreamDefinition owner) {
        Event event = arrived.getStream().getRevision().isEmpty()
                ? arrived.toBuilder().setStream(owner).build()
                : arrived;
        // Either definition can be the older one, so the more generous limit holds.
        int carried = event.getStream().getKeepResults();
        int keep = carried > 0 && owner.getKeepResults() > 0 ? Math.max(carried, owner.getKeepResults()) : 0;
        if (event.getFrame().getReplayed() && !event.hasFailure()) {
            pending.write();
            store.deleteIfFailed(NewResult.Key.of(event));
        }
        if (event.getStream().getProbesCount() > 0) {
            define(event.getStream());
        }
        // The database drops a repeat in any case, but too late to keep it from an alert or an export.
        boolean seenEarly = event.getStream().getProbesCount() > 0 || isExported(event);
        if (!seenEarly || !pending.isRepeat(NewResult.Key.of(event))) {
            pending.add(documents.describe(event));
        }
        pending.limit(owner.getIncarnation(), keep);
        return event;
    }

    /** A result can come before the watchman has seen its definition, and its alert must not be missed. */
    private void define(StreamDefinition carried) {
        String seen = pending.watched(carried.getIncarnation());
        if (!seen.equals(carried.getRevision())) {
            catalog.findLatest(carried.getName())
                    .filter(latest -> latest.getIncarnation().equals(carried.getIncarnation()))
                    .filter(latest -> !latest.getRevision().equals(seen))
                    .ifPresent(latest -> {
                        pending.write();
                        watches.define(latest, seen, System.currentTimeMillis());
                    });
        }
    }
}
