package io.farside.report.store;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gathers the results of one Kafka commit, so that they share one database transaction and one write to disk. */
@Singleton
public final class PendingResults {
    private static final int MOST_RESULTS = 1000;
    private static final int MOST_BYTES = 4 << 20;

    private final ResultStore store;
    private final Counter solved;
    private final Counter failed;
    private final Timer latency;
    private final Map<NewResult.Key, NewResult> results = new LinkedHashMap<>();
    private final Map<String, String> newestSolved = new HashMap<>();
    private final Map<String, Integer> limits = new HashMap<>();
    private long bytes;

    public PendingResults(ResultStore store, MeterRegistry meters) {
        this.store = store;
        this.solved = resultCounter("solved", meters);
        this.failed = resultCounter("failed", meters);
        this.latency = Timer.builder("farside.result.latency")
                .description("Time from a frame's acceptance to its stored result")
                .register(meters);
    }

    public synchronized void add(NewResult result) {
        if (results.size() >= MOST_RESULTS || bytes + result.bytes() > MOST_BYTES) {
            write();
        }
        if (result.bytes() > MOST_BYTES) {
            // At once, so that running out of memory is blamed on this event alone.
            insert(List.of(result));
        } else if (results.putIfAbsent(result.key(), result) == null) {
            bytes += result.bytes();
            if (!result.event().hasFailure()) {
                newestSolved.put(result.key().incarnation(), result.document());
            }
        }
    }

    /** Sets how many results a stream keeps after the next write. Zero keeps all. */
    public synchronized void limit(String incarnation, int keep) {
        limits.put(incarnation, keep);
    }

    /** The document that stands for a result, here or in the database. */
    public synchronized Optional<String> document(NewResult.Key key) {
        return Optional.ofNullable(results.get(key))
                .map(NewResult::document)
                .or(() -> store.find(key.incarnation(), key.id()).map(ResultStore.Row::document));
    }

    /** Nothing is remembered past a write, since another replica may have the stream next. */
    public synchronized Optional<String> newestSolved(String incarnation) {
        return Optional.ofNullable(newestSolved.get(incarnation))
                .or(() -> store.newestSolved(incarnation).map(ResultStore.Row::document));
    }

    /** After a failure everything is still here, so that no later commit can succeed without it. */
    public synchronized void write() {
        if (!results.isEmpty()) {
            insert(List.copyOf(results.values()));
            results.clear();
            newestSolved.clear();
            bytes = 0;
        }
        limits.values().removeIf(keep -> keep <= 0);
        limits.forEach(store::keepNewest);
        limits.clear();
    }

    /** Only the replica whose row stands counts it. */
    private void insert(List<NewResult> batch) {
        for (NewResult added : store.add(batch)) {
            (added.event().hasFailure() ? failed : solved).increment();
            long accepted = added.event().getFrame().getAcceptedEpochMillis();
            if (accepted > 0) {
                latency.record(Duration.ofMillis(System.currentTimeMillis() - accepted));
            }
        }
    }

    private static Counter resultCounter(String status, MeterRegistry meters) {
        return Counter.builder("farside.results")
                .description("Results stored")
                .tag("status", status)
                .register(meters);
    }
}
