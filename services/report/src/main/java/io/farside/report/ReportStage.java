package io.farside.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.events.v1.Outputs;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.Stage;
import io.farside.runtime.StageState;
import io.farside.runtime.StreamCatalog;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Stores each result, and exports it if its stream asks. The database is outside Kafka's transaction, so an event can come twice and must do no harm. */
@Singleton
final class ReportStage implements Stage {
    private final StreamCatalog catalog;
    private final ResultStore store;
    private final ResultDocuments documents;
    private final Counter solved;
    private final Counter failed;
    private final Timer latency;

    ReportStage(StreamCatalog catalog, ResultStore store, ResultDocuments documents, MeterRegistry meters) {
        this.catalog = catalog;
        this.store = store;
        this.documents = documents;
        this.solved = resultCounter("solved", meters);
        this.failed = resultCounter("failed", meters);
        this.latency = Timer.builder("farside.result.latency")
                .description("Time from a frame's acceptance to its stored result")
                .register(meters);
    }

    @Override
    public String service() {
        return "report";
    }

    @Override
    public Topic input() {
        return Topic.RESULTS;
    }

    @Override
    public Optional<Topic> output() {
        return Optional.of(Topic.JSON_RESULTS);
    }

    @Override
    public Optional<Event> process(Event event, StageState state) {
        switch (event.getBodyCase()) {
            case SOLUTION, SURFACE, FAILURE -> {
                // Exported even if it was stored before: the transaction that stored it may have been aborted.
                return owner(event.getStream())
                        .map(owner -> store(event, owner))
                        .filter(ReportStage::isExported);
            }
            case DELETION -> store.keepNewest(event.getStream().getIncarnation(), 0);
            default -> throw unexpected(event);
        }
        return Optional.empty();
    }

    @Override
    public List<byte[]> records(Event event) {
        return List.of(documents.export(event).getBytes(UTF_8));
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
        if (store.add(event, documents.describe(event))) {
            (event.hasFailure() ? failed : solved).increment();
            long accepted = event.getFrame().getAcceptedEpochMillis();
            if (accepted > 0) {
                latency.record(Duration.ofMillis(System.currentTimeMillis() - accepted));
            }
        }
        // Either definition can be the older one, so the more generous limit holds.
        int keep = Math.max(event.getStream().getKeepResults(), owner.getKeepResults());
        if (event.getStream().getKeepResults() > 0 && owner.getKeepResults() > 0) {
            store.keepNewest(owner.getIncarnation(), keep);
        }
        return event;
    }

    private static Counter resultCounter(String status, MeterRegistry meters) {
        return Counter.builder("farside.results")
                .description("Results stored")
                .tag("status", status)
                .register(meters);
    }
}
