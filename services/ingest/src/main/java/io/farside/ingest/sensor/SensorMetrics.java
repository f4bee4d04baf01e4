package io.farside.ingest.sensor;

import io.farside.events.v1.AssemblyState;
import io.farside.events.v1.Outcome;
import io.farside.events.v1.SensorStatus;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One stream's series. Only the process that assembles the stream has them, so they add up across processes. */
public final class SensorMetrics implements AutoCloseable {
    private record View(SensorStream stream, SensorStatus status) {}

    private final MeterRegistry registry;
    private final List<Meter> meters = new ArrayList<>();
    private volatile View latest;

    public SensorMetrics(SensorStream stream, SensorStatus status, MeterRegistry registry) {
        this.registry = registry;
        this.latest = new View(stream, status);
        for (Outcome outcome : Outcomes.ALL) {
            meters.add(counter("farside.readings", state -> state.getCountsOrDefault(outcome.getNumber(), 0))
                    .description("Readings, by what became of them")
                    .tags("stream", stream.name(), "outcome", Outcomes.label(outcome))
                    .register(registry));
        }
        meters.add(counter("farside.windows", AssemblyState::getWindows)
                .description("Windows closed")
                .tag("stream", stream.name())
                .register(registry));
        for (SensorHealth health : SensorHealth.values()) {
            meters.add(Gauge.builder("farside.sensors", () -> count(health))
                    .description("Sensors, by their state")
                    .tags("stream", stream.name(), "state", health.label())
                    .register(registry));
        }
    }

    public static Counter strays(String source, MeterRegistry registry) {
        return Counter.builder("farside.stray.messages")
                .description("Messages that belong to no stream")
                .tag("source", source)
                .register(registry);
    }

    public void update(SensorStream stream, SensorStatus status) {
        latest = new View(stream, status);
    }

    @Override
    public void close() {
        meters.forEach(registry::remove);
    }

    private FunctionCounter.Builder<SensorMetrics> counter(String name, ToDoubleFunction<AssemblyState> value) {
        return FunctionCounter.builder(
                name, this, own -> value.applyAsDouble(own.latest.status().getAssembly()));
    }

    private long count(SensorHealth health) {
        View view = latest;
        long now = Stamp.now();
        return view.stream().setup().getSensorsList().stream()
                .filter(sensor -> SensorHealth.of(sensor, view.status(), now) == health)
                .count();
    }
}
