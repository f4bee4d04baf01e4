package io.farside.bench.speed;

import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One frame with insulated edges to its modes and back. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls prepare.
public class TransformBenchmark {
    @Param("480x640")
    public String shape;

    /** Along each axis, or 0 for all. */
    @Param("48")
    public int modes;

    private Basis basis;
    private double[] frame;
    private double[] result;

    @Setup
    public void prepare() {
        Box box = new Box(Arrays.stream(Plate.shape(shape))
                .mapToObj(count -> new BoxAxis(count, 1.0 / count, 0, Edge.INSULATED, Edge.INSULATED, false))
                .toList());
        // The transform covers the whole square of modes, and keeps the quarter disc within it.
        basis = Basis.of(box.modes(modes == 0 ? Double.POSITIVE_INFINITY : (modes - 1) * Math.PI), box.grid());
        frame = new Random(1).doubles(box.grid().size()).toArray();
        result = new double[frame.length];
    }

    @Benchmark
    public double[] forwardAndBack() {
        basis.evaluate(basis.project(frame), result);
        return result;
    }
}
