package io.farside.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.document.ProbeReading;
import io.farside.report.document.Probes;
import io.farside.report.document.SurfaceDocuments;
import io.farside.report.store.ResultStore;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.runtime.service.Gauges;
import io.farside.runtime.service.Ticker;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each stream's newest result as gauges. They follow the store, so they survive a restart and go with their stream. */
@Singleton
final class StreamMetrics extends Ticker {
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** More streams are read less often, so that their gauges take a bounded share of the time. */
    private static final int STREAMS_A_TICK = 250;

    private final StreamCatalog catalog;
    private final ResultStore store;
    private final Probes probes;
    private final Gauges gauges;
    private int ticks;

    StreamMetrics(StreamCatalog catalog, ResultStore store, Probes probes, MeterRegistry meters) {
        super(INTERVAL);
        this.catalog = catalog;
        this.store = store;
        this.probes = probes;
        this.gauges = new Gauges(meters);
    }

    @Override
    protected void tick() {
        List<StreamDefinition> streams = catalog.all();
        if (++ticks * STREAMS_A_TICK < streams.size()) {
            return;
        }
        ticks = 0;
        Map<Gauges.Series, Double> values = new HashMap<>();
        for (StreamDefinition stream : streams) {
            Tags labels = Tags.of("stream", stream.getName());
            store.newestSolved(stream.getIncarnation())
                    .ifPresent(row -> addResult(new Labelled(values, labels), row.parse()));
            probes.latest(stream)
                    .forEach(reading -> addProbe(new Labelled(values, labels.and("probe", reading.name())), reading));
        }
        gauges.show(values);
    }

    private static void addResult(Labelled series, JsonNode result) {
        series.add("stream.cutoff.radians.per.meter", "The cut-off wavenumber n*", result.path("cutoff"));
        series.add("stream.noise", "The noise's standard deviation, in the data's units", result.path("noise"));
        series.add(
                result.has(SurfaceDocuments.ESTIMATE) ? "stream.resolution.seconds" : "stream.resolution.meters",
                "The smallest feature that the result can show",
                result.path("resolution"));
        series.add("stream.uncertainty", "The rms error to expect, in the result's units", result.path("uncertainty"));
        int warnings = result.path("warnings").size();
        series.add("stream.warnings", "The result's warnings", warnings);
        int stale = result.path("staleSensors").size();
        series.add("stream.stale.sensors", "Sensors that the result was solved without", stale);
        JsonNode estimate = result.path(SurfaceDocuments.ESTIMATE);
        series.add(
                "surface.temperature",
                "A hidden surface's running estimate, in the readings' unit",
                estimate.path("value"));
        series.add("surface.flux", "The heat flux into it, in W/m2", estimate.path("flux"));
        if (result.has("stored")) {
            series.add(
                    "stream.last.result.timestamp.seconds",
                    "When the newest solved result was stored",
                    Instant.parse(result.path("stored").asText()).toEpochMilli() / 1e3);
        }
    }

    private static void addProbe(Labelled series, ProbeReading reading) {
        series.add("probe.value", "A probe's value, in the result's units", reading.value());
        series.add("probe.uncertainty", "The standard deviation of a probe's value", reading.sd());
        series.add("probe.limit", "A probe's limit", reading.above() == null ? reading.below() : reading.above());
        series.add("probe.probability.ratio", "The probability that a probe is past its limit", reading.probability());
        series.add("probe.failed", "1 if a probe could not be read", reading.error() == null ? 0 : 1);
        if (reading.alert() != null) {
            series.add("probe.alert", "1 while a probe's alert is raised", reading.alert() ? 1 : 0);
        }
    }

    private record Labelled(Map<Gauges.Series, Double> values, Tags labels) {
        void add(String name, String description, JsonNode value) {
            add(name, description, value.numberValue());
        }

        void add(String name, String description, @Nullable Number value) {
            if (value != null) {
                values.put(new Gauges.Series("farside." + name, description, labels), value.doubleValue());
            }
        }
    }
}
