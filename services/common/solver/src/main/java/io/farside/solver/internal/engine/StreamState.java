package io.farside.solver.internal.engine;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What one step keeps between a stream's frames. A value is loaded at most once. Not thread-safe. */
public final class StreamState {
    /** The place of one immutable value. Its name is part of the stored key, and never changes. */
    public record Slot<T>(String name, Class<T> type) {}

    private final Function<Slot<?>, Optional<?>> store;
    private final Map<Slot<?>, Optional<?>> known = new HashMap<>();
    private final Map<Slot<?>, Object> changes = new LinkedHashMap<>();

    public StreamState(Function<Slot<?>, Optional<?>> store) {
        this.store = store;
    }

    public static StreamState empty() {
        return new StreamState(slot -> Optional.empty());
    }

    public <T> Optional<T> get(Slot<T> slot) {
        return known.computeIfAbsent(slot, store).map(slot.type()::cast);
    }

    public <T> void put(Slot<T> slot, T value) {
        known.put(slot, Optional.of(value));
        changes.put(slot, value);
    }

    /** The values to store. */
    public Map<Slot<?>, Object> changes() {
        return changes;
    }
}
