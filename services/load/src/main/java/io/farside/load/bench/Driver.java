package io.farside.load.bench;

import io.farside.load.Waiting;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Sends frames to a target, as fast as it finishes them or at a set rate. */
final class Driver {
    private static final Duration LOOK = Duration.ofMillis(250);

    private final Target target;
    private final int threads;
    private final AtomicLong sent = new AtomicLong();

    Driver(Target target, int threads) {
        this.target = target;
        this.threads = threads;
    }

    /** Keeps up to {@code window} frames under way, and returns how many a second were finished. */
    double saturate(Duration time, int window) {
        long before = target.finished();
        long start = System.nanoTime();
        AtomicLong finished = new AtomicLong(before);
        AtomicLong end = new AtomicLong();
        Runnable sending = () -> onEachThread(thread -> {
            while (end.get() == 0) {
                if (sent.get() - finished.get() < window) {
                    target.send(thread, sent.getAndIncrement(), System.currentTimeMillis());
                } else {
                    Waiting.sleep(Duration.ofMillis(5));
                }
            }
        });
        Waiting.together(sending, () -> {
            while (System.nanoTime() - start < time.toNanos()) {
                Waiting.sleep(LOOK);
                finished.set(target.finished());
            }
            end.set(System.nanoTime());
        });

        drain();
        return (finished.get() - before) * 1e9 / (end.get() - start);
    }

    void pace(Duration time, double rate) {
        paceUnless(() -> false, time, rate);
        drain();
    }

    /** A frame that is sent late keeps the time at which it was due, so that a stall counts in full. */
    void paceUnless(BooleanSupplier hopeless, Duration time, double rate) {
        long first = sent.get();
        long start = System.currentTimeMillis();
        onEachThread(thread -> {
            for (long number = thread;
                    number < rate * time.toSeconds() && !hopeless.getAsBoolean();
                    number += threads) {
                long due = start + Math.round(1000 * number / rate);
                Waiting.sleep(Duration.ofMillis(due - System.currentTimeMillis()));
                target.send(thread, first + number, due);
                sent.incrementAndGet();
            }
        });
    }

    /** The median and the 99th percentile at a rate, in milliseconds. */
    long[] latency(Duration time, double rate) {
        long start = System.currentTimeMillis();
        pace(time, rate);
        long[] sorted = Arrays.stream(target.latenciesSince(start)).sorted().toArray();
        return new long[] {sorted[sorted.length / 2], sorted[(int) (0.99 * sorted.length)]};
    }

    private void drain() {
        Waiting.until("every frame is finished", () -> target.finished() >= sent.get());
    }

    private void onEachThread(Consumer<Integer> sender) {
        Waiting.inParallel(IntStream.range(0, threads).boxed().toList(), sender);
    }
}
