package io.farside.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.document.SurfaceDocuments;
import io.farside.report.probe.ProbeReading;
import io.farside.report.probe.ProbeState;
import io.farside.report.probe.ProbeStatus;
import io.farside.report.probe.Watch;
import io.farside.report.store.ResultStore;
import io.farside.report.store.WatchStore;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.runtime.service.Gauges;
import io.farside.runtime.service.Ticker;
import io.farside.runtime.service.UnavailableException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Each stream's state and newest result as gauges. They follow the store, so they survive a restart and go with their stream. */
@Singleton
final class StreamMetrics extends Ticker {
    private static final Logger LOG = Logger.getLogger(StreamMetrics.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** More streams are read less often, so that their gauges take a bounded share of the time. */
    private static final int STREAMS_A_TICK = 250;

    private final StreamCatalog catalog;
    private final ResultStore store;
    private final WatchStore watchStore;
    private final Gauges gauges;
    private int ticks;
    private @Nullable Map<String, Watch> watches;
    private Map<Gauges.Series, Double> results = Map.of();

    StreamMetrics(StreamCatalog catalog, ResultStore store, WatchStore watchStore, MeterRegistry meters) {
        super(INTERVAL);
        this.catalog = catalog;
        this.store = store;
        this.watchStore = watchStore;
        this.gauges = new Gauges(meters);
    }

    @Override
    protected void tick() {
        List<StreamDefinition> streams = catalog.all();
        if (++ticks * STREAMS_A_TICK < streams.size()) {
            return;
        }
        ticks = 0;
        try {
            watches = watchStore.all();
            results = results(streams);
        } catch (UnavailableException e) {
            // The watches that were last read fall silent in time, where frozen gauges would go on showing ok.
            LOG.debug("The streams' gauges could not be renewed", e);
        }
        Map<String, Watch> known = watches;
        if (known == null) {
            // A zero in place of an alert that could not be read would end it.
            return;
        }
        long now = System.currentTimeMillis();
        Map<Gauges.Series, Double> values = new HashMap<>(results);
        for (StreamDefinition stream : streams) {
            Tags labels = Tags.of("stream", stream.getName());
            Watch watch =
                    known.getOrDefault(stream.getIncarnation(), new Watch()).asOf(stream, now);
            addWatch(new Labelled(values, labels), watch);
            for (ProbeStatus probe : watch.statuses()) {
                addProbe(
                        new Labelled(values, labels.and("probe", probe.reading().name())), probe);
            }
        }
        gauges.show(values);
    }

    private Map<Gauges.Series, Double> results(List<StreamDefinition> streams) {
        Map<Gauges.Series, Double> values = new HashMap<>();
        for (StreamDefinition stream : streams) {
            store.newestSolved(stream.getIncarnation())
                    .ifPresent(row ->
                            addResult(new Labelled(values, Tags.of("stream", stream.getName())), row.parse()));
        }
        return values;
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
    }

    private static void addWatch(Labelled series, Watch watch) {
        series.add("stream.spoken", "1 once a stream has had a result", watch.heard() > 0 ? 1 : 0);
        series.add("stream.silent", "1 while a stream's next result is overdue", watch.silent() ? 1 : 0);
        if (watch.solved() > 0) {
            series.add(
                    "stream.last.result.timestamp.seconds",
                    "When the newest solved result was stored",
                    watch.solved() / 1e3);
        }
    }

    private static void addProbe(Labelled series, ProbeStatus probe) {
        ProbeReading reading = probe.reading();
        series.add(
                "probe.unknown", "1 while a probe's state is unknown", reading.state() == ProbeState.UNKNOWN ? 1 : 0);
        series.add(
                "probe.acknowledged", "1 while a probe's state is acknowledged", probe.acknowledged() == null ? 0 : 1);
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
