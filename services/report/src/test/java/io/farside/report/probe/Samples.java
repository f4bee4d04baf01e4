package io.farside.report.probe;

import io.farside.events.v1.ProbeDefinition;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.HistorySummary;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.HistoryResult;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Streams and results for the tests of alerts. */
public final class Samples {
    public static final StreamDefinition STREAM = stream("first", probe(true, 80));

    /** A history with too few readings for an estimate. */
    static final HistoryResult WARMING = HistoryResult.of(Optional.empty(), 0, 0, 0, Budget.NONE);

    private Samples() {}

    public static StreamDefinition stream(String revision, ProbeDefinition... probes) {
        return StreamDefinition.newBuilder()
                .setName("oven")
                .setIncarnation("one")
                .setRevision(revision)
                .setLearn(true)
                .addAllProbes(List.of(probes))
                .build();
    }

    public static ProbeDefinition probe(boolean above, double limit) {
        return ProbeDefinition.newBuilder()
                .setName("wall")
                .setLimit(ProbeDefinition.Limit.newBuilder()
                        .setAbove(above)
                        .setValue(limit)
                        .setRaiseAt(0.9)
                        .setClearAt(0.45))
                .build();
    }

    /** One value a second from zero, each with a deviation of one, up to the running estimate. */
    public static HistoryResult surface(double... values) {
        double[] deviations = new double[values.length];
        Arrays.fill(deviations, 1);
        return surface(0, values, deviations);
    }

    static HistoryResult surface(double delay, double[] values, double[] deviations, Warning... warnings) {
        SurfaceHistory history = new SurfaceHistory(
                IntStream.range(0, values.length).asDoubleStream().toArray(),
                new SurfaceHistory.Curve(values, deviations),
                Optional.empty(),
                new HistorySummary(1, 1, 1, List.of(), List.of(), List.of(warnings)));
        return HistoryResult.of(Optional.of(history), 0, values.length - 1, delay, Budget.NONE);
    }
}
