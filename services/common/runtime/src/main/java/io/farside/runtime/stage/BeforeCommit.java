package io.farside.runtime.stage;

import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.AbstractStoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;

/**
 * An empty store that runs an action before each commit, and fails the commit if the action throws. Kafka Streams has
 * no public hook for this: a store's {@code flush} comes after the commit, if at all, and only caches are emptied before.
 */
final class BeforeCommit extends InMemoryKeyValueStore implements CachedStateStore<Void, Void> {
    private static final String NAME = "before-commit";

    private final Runnable action;

    private BeforeCommit(Runnable action) {
        super(NAME);
        this.action = action;
    }

    static StoreBuilder<BeforeCommit> run(Runnable action) {
        StoreBuilder<BeforeCommit> builder =
                new AbstractStoreBuilder<Void, Void, BeforeCommit>(NAME, Serdes.Void(), Serdes.Void(), Time.SYSTEM) {
                    @Override
                    public BeforeCommit build() {
                        return new BeforeCommit(action);
                    }
                };
        return builder.withLoggingDisabled();
    }

    @Override
    public void flushCache() {
        action.run();
    }

    @Override
    public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
        return false;
    }

    @Override
    public void clearCache() {}
}
