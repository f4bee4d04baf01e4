package io.farside.solver;

import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.Engine;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.HistoryResult;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.Result;
import io.farside.solver.internal.engine.StreamState;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs an engine as the services do, which shows a result's budget too. */
final class Engines {
    private final Engine<?, ?, ?> engine;
    private final StreamState iterate = StreamState.empty();
    private final StreamState optimize = StreamState.empty();

    /** The options are NAME=VALUE with spaces between, and a later one replaces an earlier. */
    Engines(String problem, String options, boolean learns) {
        Map<String, String> given = new HashMap<>();
        Arrays.stream(options.strip().split(" +", -1))
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> given.put(pair[0], pair[1]));
        engine = Problems.named(problem).engine().create(given, learns, ShapeStore.NONE);
    }

    FieldResult solve(Map<String, Field> fields) {
        return solve(new Inputs.Fields(fields));
    }

    FieldResult solve(Inputs.Fields fields) {
        return (FieldResult) next(engine, fields);
    }

    HistoryResult solve(Readings readings) {
        return (HistoryResult) next(engine, new Inputs.Rows(readings, 0));
    }

    private <P, Q, R extends Result> R next(Engine<P, Q, R> own, Inputs inputs) {
        return own.conclude(own.iterate(own.prepare(inputs), iterate), optimize);
    }

    static List<String> codes(Result result) {
        return result.warnings().stream().map(Warning::code).toList();
    }

    static Budget.Known known(Result result, String name) {
        return result.budget().constants().stream()
                .filter(known -> known.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    static double rms(double[] values) {
        return Math.sqrt(
                Arrays.stream(values).map(value -> value * value).average().orElseThrow());
    }
}
