package io.farside.runtime.service;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/** Gauges whose set of series changes. A series that stays is never taken out, so no scrape misses it. */
public final class Gauges {
    /** One gauge, with its labels. */
    public record Series(String name, String description, Tags labels) {}

    private record Held(Gauge gauge, AtomicReference<Double> value) {}

    private final MeterRegistry registry;
    private final Map<Series, Held> held = new HashMap<>();

    public Gauges(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Sets these series, and drops all others. */
    public synchronized void show(Map<Series, Double> values) {
        for (Series series : List.copyOf(held.keySet())) {
            if (!values.containsKey(series)) {
                registry.remove(requireNonNull(held.remove(series)).gauge());
            }
        }
        values.forEach((series, value) ->
                held.computeIfAbsent(series, key -> register(key, value)).value.set(value));
    }

    private Held register(Series series, double first) {
        AtomicReference<Double> value = new AtomicReference<>(first);
        var gauge = Gauge.builder(series.name(), value::get).description(series.description());
        return new Held(gauge.tags(series.labels()).register(registry), value);
    }
}
