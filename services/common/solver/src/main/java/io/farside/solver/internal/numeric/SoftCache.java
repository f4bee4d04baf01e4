package io.farside.solver.internal.numeric;

import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Keeps recent set-up work, up to a limit or until memory runs short. Thread-safe; two threads may compute the same value. */
public final class SoftCache<K, V> {
    private record Entry<V>(SoftReference<V> value, long weight) {}

    private final long capacity;
    private final ToLongFunction<V> weigher;
    private final Map<K, Entry<V>> entries = new LinkedHashMap<>(16, 0.75f, true);
    private long weight;

    /** For so many entries. */
    public SoftCache(int capacity) {
        this(capacity, value -> 1);
    }

    /** For entries whose weights add up to the capacity, and always the newest. */
    public SoftCache(long capacity, ToLongFunction<V> weigher) {
        this.capacity = capacity;
        this.weigher = weigher;
    }

    /** For entries of about this many numbers each: as many as fit 32 MB, but from 8 to 256. */
    public static <K, V> SoftCache<K, V> ofNumbers(ToLongFunction<V> numbers) {
        long most = 4 << 20;
        return new SoftCache<>(most, value -> Math.max(most / 256, Math.min(numbers.applyAsLong(value), most / 8)));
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
        Entry<V> entry = entries.get(key);
        return Optional.ofNullable(entry == null ? null : entry.value().get());
    }

    public synchronized void put(K key, V value) {
        Entry<V> entry = new Entry<>(new SoftReference<>(value), weigher.applyAsLong(value));
        Entry<V> replaced = entries.put(key, entry);
        weight += entry.weight() - (replaced == null ? 0 : replaced.weight());
        for (Iterator<Entry<V>> oldest = entries.values().iterator(); weight > capacity && entries.size() > 1; ) {
            weight -= oldest.next().weight();
            oldest.remove();
        }
    }
}
