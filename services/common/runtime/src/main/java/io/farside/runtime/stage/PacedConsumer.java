package io.farside.runtime.stage;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Has a stream thread commit as soon as it has caught up with its input. Output shows only at a commit, but a commit costs
 * as much as dozens of small frames. So a thread that is behind waits for the commit interval, and catches up sooner.
 */
public class PacedConsumer extends KafkaConsumer<byte[], byte[]> {
    /** From the end of one commit to the start of the next. */
    private static final long LEAST_GAP_NANOS = Duration.ofMillis(25).toNanos();

    /** Only a task can ask for a commit, which then covers all the tasks of its thread. */
    private static final ThreadLocal<ProcessingContext> UNCOMMITTED = new ThreadLocal<>();

    private final int fullPoll;
    private long earliestNanos = System.nanoTime();
    private boolean asked;

    PacedConsumer(Map<String, Object> config) {
        super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        fullPoll = Integer.parseInt(String.valueOf(config.get(ConsumerConfig.MAX_POLL_RECORDS_CONFIG))
                .strip());
    }

    /** Tells this thread's consumer that a task has something to show. */
    public static void worked(ProcessingContext task) {
        UNCOMMITTED.set(task);
    }

    /** Call it when a processor closes, since its context must not be used again. */
    public static void closed() {
        UNCOMMITTED.remove();
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        if (asked) {
            asked = false;
            earliestNanos = System.nanoTime() + LEAST_GAP_NANOS;
        }
        if (UNCOMMITTED.get() == null) {
            return super.poll(timeout);
        }
        long wait = Math.max(0, Math.min(earliestNanos - System.nanoTime(), timeout.toNanos()));
        // Rounded up, because Kafka counts whole milliseconds.
        ConsumerRecords<byte[], byte[]> records = super.poll(Duration.ofMillis((wait + 999_999) / 1_000_000));
        // A rebalance during the poll may have closed it.
        ProcessingContext task = UNCOMMITTED.get();
        if (task != null && records.count() < fullPoll && System.nanoTime() - earliestNanos >= 0) {
            task.commit();
            UNCOMMITTED.remove();
            asked = true;
        }
        return records;
    }
}
