package io.farside.bench.speed;

import io.farside.solver.Field;
import io.farside.solver.Learned;
import io.farside.solver.Memory;
import io.farside.solver.Settings;
import io.farside.solver.ShapeStore;
import io.farside.solver.Solution;
import io.farside.solver.Solver;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.learn.StreamFit;
import io.farside.solver.internal.modal.smooth.Smoothing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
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
    private io.farside.solver.internal.modal.settings.Setup setup;
    private Solver solver;
    private @Nullable StreamFit fit;
    private @Nullable Memory memory;
    private int count;

    @Setup
    public void prepare() {
        int[] counts = Plate.shape(shape);
        Map<String, String> options = Plate.options(counts, body.equals("open") ? "open" : "insulated");
        setup = io.farside.solver.internal.modal.settings.Setup.parse("backward-heat", options);
        solver = Solver.of(Settings.parse("backward-heat", options));
        Random noise = new Random(1);
        for (int frame = 0; frame < FRAMES_TO_SET_UP; frame++) {
            frames.add(Plate.frame(counts, body.equals("dead") ? 0.05 : 0, noise));
            solve(frames.get(frame));
        }
    }

    @Benchmark
    public Solution next() {
        return solve(frames.get(count++ % frames.size()));
    }

    private Solution solve(Map<String, Field> frame) {
        ProjectedFrame observation =
                Smoothing.start(setup, frame, ShapeStore.NONE).forStream().orElseThrow();
        fit = StreamFit.of(
                setup, observation, fit == null ? null : fit.standing(), fit == null ? StreamFit.Age.NEW : fit.age());
        Learned learned = solver.learn(solver.iterate(fit.frame()), memory);
        memory = learned.memory();
        return learned.solution();
    }
}
