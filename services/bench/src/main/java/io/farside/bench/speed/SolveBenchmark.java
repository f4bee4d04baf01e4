package io.farside.bench.speed;

import io.farside.solver.Field;
import io.farside.solver.Settings;
import io.farside.solver.Solver;
import java.util.Map;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One frame on its own, from samples to field. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls prepare.
public class SolveBenchmark {
    @Param("480x640")
    public String shape;

    /** Of the plain iteration, or 0 for the automatic answer. */
    @Param("0")
    public long steps;

    private Solver solver;
    private Map<String, Field> frame;
    private double[] result;

    @Setup
    public void prepare() {
        int[] counts = Plate.shape(shape);
        Map<String, String> options = Plate.options(counts, "insulated");
        if (steps > 0) {
            options.put("steps", Long.toString(steps));
        }
        solver = Solver.of(Settings.parse("backward-heat", options));
        frame = Plate.frame(counts, 0, new Random(1));
        result = new double[counts[0] * counts[1]];
    }

    @Benchmark
    public Field solve() {
        return solver.solve(frame).field(result);
    }
}
