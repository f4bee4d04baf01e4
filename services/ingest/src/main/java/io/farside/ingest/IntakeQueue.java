package io.farside.ingest;

import io.farside.runtime.HttpProblem;
import io.farside.runtime.Lifecycle;
import io.farside.runtime.UnavailableException;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Runs the costly work on frames, one for each core. A full queue refuses more, so memory stays bounded. */
@Singleton
final class IntakeQueue {
    private final ThreadPoolExecutor workers;

    IntakeQueue(@ConfigProperty(name = "farside.ingest.queue") int capacity) {
        if (capacity < 1) {
            throw new IllegalArgumentException("farside.ingest.queue must be at least 1.");
        }
        int cores = Runtime.getRuntime().availableProcessors();
        workers = new ThreadPoolExecutor(cores, cores, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(capacity));
    }

    <T> CompletionStage<T> submit(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(() -> withinMemory(work), workers);
        } catch (RejectedExecutionException e) {
            throw new UnavailableException("Too many frames are waiting. Send this one again shortly.", e);
        }
    }

    /** Also makes a bad capacity fail at start-up. */
    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        workers.prestartAllCoreThreads();
    }

    void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        workers.shutdownNow();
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
