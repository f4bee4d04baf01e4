package io.farside.report.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.farside.events.v1.ProbeDefinition;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.store.PendingResults;
import io.farside.report.store.ResultStore;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.internal.engine.Result;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Reads probes on new results. An alert's state is stored with each result, so a restart or a replay cannot upset it. */
@Singleton
public record Probes(ResultStore store, PendingResults pending, ObjectMapper json) {
    static final String KEY = "probes";

    List<ProbeReading> read(StreamDefinition stream, Result result) {
        List<ProbeReading> before = of(stream, pending.newestSolved(stream.getIncarnation()));
        return stream.getProbesList().stream()
                .map(probe -> read(probe, result, before))
                .toList();
    }

    /** From the newest solved result, for the probes that the stream still has. */
    public List<ProbeReading> latest(StreamDefinition stream) {
        if (stream.getProbesCount() == 0) {
            return List.of();
        }
        return of(stream, store.newestSolved(stream.getIncarnation()).map(ResultStore.Row::document));
    }

    private List<ProbeReading> of(StreamDefinition stream, Optional<String> result) {
        return result.stream()
                .flatMap(document -> in(ResultStore.parse(document)).stream())
                .filter(reading -> stream.getProbesList().stream().anyMatch(reading::belongsTo))
                .toList();
    }

    public List<ProbeReading> in(JsonNode result) {
        return result.has(KEY) ? List.of(json.convertValue(result.get(KEY), ProbeReading[].class)) : List.of();
    }

    private static ProbeReading read(ProbeDefinition probe, Result result, List<ProbeReading> before) {
        try {
            Reading reading = result.read(Probe.parse(
                    probe.getStatistic().isEmpty() ? "mean" : probe.getStatistic(), probe.getFrom(), probe.getTo()));
            return ProbeReading.of(probe, reading.value(), reading.standardDeviation(), before);
        } catch (InvalidInputException e) {
            return ProbeReading.failed(probe, String.valueOf(e.getMessage()), before);
        }
    }
}
