package io.farside.runtime.service;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Repeats a task on a thread of its own. An outage skips a turn, and shows in the health checks and not here. */
public final class Ticker {
    private static final Logger LOG = Logger.getLogger(Ticker.class);

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();

    @SuppressWarnings("FutureReturnValueIgnored") // The task throws nothing, and stop ends it.
    public void start(Duration interval, Runnable task) {
        thread.scheduleWithFixedDelay(() -> run(task), 0, interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    public void stop() {
        thread.shutdownNow();
    }

    private static void run(Runnable task) {
        try {
            task.run();
        } catch (UnavailableException e) {
            LOG.debug("A periodic task skipped a turn", e);
        } catch (RuntimeException e) {
            LOG.warn("A periodic task failed, and will run again", e);
        }
    }
}
