package io.farside.solver.internal.spectrum;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Keeps recent set-up work until memory runs short. Thread-safe; two threads may compute the same value. */
public final class SoftCache<K, V> {
    private final int capacity;
    private final Map<K, SoftReference<V>> entries = new LinkedHashMap<>(16, 0.75f, true);

    public SoftCache(int capacity) {
        this.capacity = capacity;
    }

    public V get(K key, Function<K, V> compute) {
        V value = find(key).orElse(null);
        if (value == null) {
            value = compute.apply(key);
            put(key, value);
        }
        return value;
    }

    public synchronized Optional<V> find(K key) {
        SoftReference<V> reference = entries.get(key);
        return Optional.ofNullable(reference).map(SoftReference::get);
    }

    public synchronized void put(K key, V value) {
        entries.put(key, new SoftReference<>(value));
        if (entries.size() > capacity) {
            entries.remove(entries.keySet().iterator().next());
        }
    }
}
