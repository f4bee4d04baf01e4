package io.farside.runtime.stage;

import java.util.Map;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * An empty store that runs an action before each commit, and fails the commit if the action throws. Kafka Streams has
 * no public hook for this: a store's {@code flush} comes after the commit, if at all, and only caches are emptied before.
 */
final class BeforeCommit implements StateStore, CachedStateStore<Void, Void> {
    private static final String NAME = "before-commit";

    private final Runnable action;
    private volatile boolean open;

    private BeforeCommit(Runnable action) {
        this.action = action;
    }

    static StoreBuilder<BeforeCommit> run(Runnable action) {
        return new Builder(action);
    }

    @Override
    public void flushCache() {
        action.run();
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
        context.register(root, (key, value) -> {});
        open = true;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
        return false;
    }

    @Override
    public void clearCache() {}

    @Override
    public void flush() {}

    @Override
    public void close() {
        open = false;
    }

    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    private record Builder(Runnable action) implements StoreBuilder<BeforeCommit> {
        @Override
        public BeforeCommit build() {
            return new BeforeCommit(action);
        }

        @Override
        public String name() {
            return NAME;
        }

        @Override
        public boolean loggingEnabled() {
            return false;
        }

        @Override
        public Map<String, String> logConfig() {
            return Map.of();
        }

        @Override
        public Builder withCachingEnabled() {
            return this;
        }

        @Override
        public Builder withCachingDisabled() {
            return this;
        }

        @Override
        public Builder withLoggingEnabled(Map<String, String> config) {
            throw new UnsupportedOperationException("There is nothing to log.");
        }

        @Override
        public Builder withLoggingDisabled() {
            return this;
        }
    }
}
