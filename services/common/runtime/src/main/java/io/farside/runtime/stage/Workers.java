package io.farside.runtime.stage;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * What a service's schedulers share.
 *
 * @param mostWaitingBytes how much may wait in one partition's state before its reading stops
 * @param full the partitions that are past that
 * @param waiting the events that wait in all partitions
 */
record Workers(Executor executor, long mostWaitingBytes, Set<TopicPartition> full, AtomicLong waiting) {
    /** Kafka Streams hands its settings to each processor. */
    static final String SETTING = "farside.workers";

    private static final long MOST_WAITING_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 32);

    Workers(Executor executor, long mostWaitingBytes) {
        this(executor, mostWaitingBytes, ConcurrentHashMap.newKeySet(), new AtomicLong());
    }

    /** More threads than cores, so that a few long frames leave room for a short one. */
    static Workers pooled(String service) {
        int threads = Runtime.getRuntime().availableProcessors() + 4;
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(threads, threads, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), job -> {
                    Thread thread = new Thread(job, "farside-" + service + "-worker");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return new Workers(pool, MOST_WAITING_BYTES);
    }

    /** A topology that is run without workers does all of its work in turn. */
    static Workers of(ProcessorContext<?, ?> context) {
        return context.appConfigs().get(SETTING) instanceof Workers workers
                ? workers
                : new Workers(Runnable::run, MOST_WAITING_BYTES);
    }
}
