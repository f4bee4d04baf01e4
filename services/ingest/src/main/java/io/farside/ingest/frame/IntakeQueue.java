package io.farside.ingest.frame;

import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.Lifecycle;
import io.farside.runtime.service.UnavailableException;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Runs the costly work on frames, taking the streams in turn. One stream may use every core, but a few more threads are
 * kept for streams that have none. A full queue refuses more, so memory stays bounded.
 */
@Singleton
public final class IntakeQueue {
    private static final int SPARE_THREADS = 4;

    /** All streams together may have this many times one stream's frames waiting. */
    private static final int STREAMS_WORTH = 8;

    private static final long SMALL_BYTES = 1 << 20;

    private record Job(String stream, long bytes, Runnable work) {}

    private final int capacity;
    private final int cores = Runtime.getRuntime().availableProcessors();

    /** A frame takes about ten times its size while it is smoothed. */
    private final long mostBytesAtWork = Runtime.getRuntime().maxMemory() / 32;

    private final ExecutorService workers = Executors.newFixedThreadPool(cores + SPARE_THREADS);
    private final Map<String, Deque<Job>> waiting = new LinkedHashMap<>();
    private final List<Job> running = new ArrayList<>();

    IntakeQueue(@ConfigProperty(name = "farside.ingest.queue") int capacity) {
        if (capacity < 1) {
            throw BadSetting.refusal("FARSIDE_INGEST_QUEUE must be at least 1.");
        }
        this.capacity = capacity;
    }

    public synchronized <T> CompletionStage<T> submit(String stream, long bytes, Supplier<T> work) {
        Deque<Job> line = waiting.getOrDefault(stream, new ArrayDeque<>());
        if (line.size() >= capacity) {
            throw new HttpProblem(
                    Response.Status.TOO_MANY_REQUESTS,
                    "This stream has " + capacity + " frames waiting. Send this one again shortly.");
        }
        if (waiting.values().stream().mapToInt(Deque::size).sum() >= STREAMS_WORTH * capacity || workers.isShutdown()) {
            throw new UnavailableException("Too many frames are waiting. Send this one again shortly.");
        }
        CompletableFuture<T> result =
                CompletableFuture.supplyAsync(() -> withinMemory(work), task -> line.add(new Job(stream, bytes, task)));
        waiting.put(stream, line);
        dispatch();
        return result;
    }

    /** Makes a bad capacity fail at start-up. */
    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        dispatch();
    }

    synchronized void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        waiting.clear();
        workers.shutdownNow();
    }

    private synchronized void dispatch() {
        while (running.size() < cores + SPARE_THREADS) {
            Optional<Deque<Job>> next = next();
            if (next.isEmpty()) {
                return;
            }
            Job job = next.get().removeFirst();
            // To the back of the queue of streams.
            waiting.remove(job.stream());
            if (!next.get().isEmpty()) {
                waiting.put(job.stream(), next.get());
            }
            running.add(job);
            workers.execute(() -> run(job));
        }
    }

    /** The first stream whose oldest frame may start. No large frame overtakes one that waits for memory. */
    private Optional<Deque<Job>> next() {
        long largeBytes = 0;
        for (Job job : running) {
            largeBytes += job.bytes() > SMALL_BYTES ? job.bytes() : 0;
        }
        boolean memoryAwaited = false;
        for (Deque<Job> line : waiting.values()) {
            Job job = line.getFirst();
            boolean large = job.bytes() > SMALL_BYTES;
            memoryAwaited |= large && largeBytes > 0 && largeBytes + job.bytes() > mostBytesAtWork;
            boolean hasThread = running.size() < cores
                    || running.stream().noneMatch(other -> other.stream().equals(job.stream()));
            if (hasThread && !(large && memoryAwaited)) {
                return Optional.of(line);
            }
        }
        return Optional.empty();
    }

    private void run(Job job) {
        try {
            job.work().run();
        } finally {
            synchronized (this) {
                running.remove(job);
                dispatch();
            }
        }
    }

    private static <T> T withinMemory(Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfMemoryError e) {
            throw new HttpProblem(
                    Response.Status.REQUEST_ENTITY_TOO_LARGE,
                    "The service ran out of memory on this frame. Send a smaller one, or give the service more heap.");
        }
    }
}
