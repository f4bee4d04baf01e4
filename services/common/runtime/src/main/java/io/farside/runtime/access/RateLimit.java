package io.farside.runtime.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Lets each client make so many requests a second, and a second's worth at once. Thread-safe. */
final class RateLimit {
    private static final long SECOND = Duration.ofSeconds(1).toNanos();
    private static final int MOST_CLIENTS = 100_000;

    private final int perSecond;

    /** For each client, the time at which its requests so far will have been paid off. */
    private final Cache<String, AtomicLong> paidUntil = Caffeine.newBuilder()
            .maximumSize(MOST_CLIENTS)
            .executor(Runnable::run)
            .build();

    /** Zero is no limit. */
    RateLimit(int perSecond) {
        this.perSecond = perSecond;
    }

    int perSecond() {
        return perSecond;
    }

    /** A refused request costs its client nothing. */
    boolean admits(String client, long nowNanos) {
        if (perSecond == 0) {
            return true;
        }
        AtomicLong account = paidUntil.get(client, first -> new AtomicLong(nowNanos));
        while (true) {
            long before = account.get();
            long debt = Math.max(0, before - nowNanos) + SECOND / perSecond;
            if (debt > SECOND) {
                return false;
            }
            if (account.compareAndSet(before, nowNanos + debt)) {
                return true;
            }
        }
    }
}
