package io.farside.bench.speed;

import io.farside.solver.Field;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.Result;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.ModalEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The solver's work in ingest, iterate and optimize on a frame of a steady stream that learns, once it is set up. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls prepare.
public class StreamBenchmark {
    /** Until its longest running mean has settled. */
    private static final int FRAMES_TO_SET_UP = 200;

    @Param("480x640")
    public String shape;

    /** insulated, open, or dead for insulated edges and 5 % of the pixels missing. */
    @Param("insulated")
    public String body;

    private final List<Map<String, Field>> frames = new ArrayList<>();
    private final StreamState state = StreamState.empty();
    private ModalEngine engine;
    private int count;

    @Setup
    public void prepare() {
        int[] counts = Plate.shape(shape);
        Map<String, String> options = Plate.options(counts, body.equals("open") ? "open" : "insulated");
        engine = (ModalEngine) Problems.named("backward-heat").engine().create(options, true, ShapeStore.NONE);
        Random noise = new Random(1);
        for (int frame = 0; frame < FRAMES_TO_SET_UP; frame++) {
            frames.add(Plate.frame(counts, body.equals("dead") ? 0.05 : 0, noise));
            solve(frames.get(frame));
        }
    }

    @Benchmark
    public Result next() {
        return solve(frames.get(count++ % frames.size()));
    }

    private Result solve(Map<String, Field> frame) {
        return engine.conclude(engine.iterate(engine.prepare(new Inputs.Fields(frame)), state), state);
    }
}
