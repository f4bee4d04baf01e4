package io.farside.solver.internal.sideways.kalman;

import static java.util.Objects.requireNonNull;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How wrong an estimate would be if the rig had other constants. The fluxes that were found are sent through that rig,
 * and what its sensors would read differently goes through the smoother's gains. No step assumes a small change.
 */
public final class OtherRig {
    private static final int STEP_BITS = 10; // Steps that agree to so many bits share their exponentials

    /** The surface and then each sensor over time, and the modes just after the checkpoint. */
    private record Run(double[][] temperatures, double[] next) {}

    private final Replay replay;
    private final Segment segment;
    private final Run own;

    public OtherRig(Replay replay) {
        this.replay = replay;
        segment = replay.segment();
        own = run(segment, new double[segment.model().size()]);
    }

    /** The errors of the temperature and the flux. {@code carried} is from the last segment's, or empty. */
    public Replay.Echo errors(Rig other, double[] carried) {
        return errors(other, carried, SmootherOutput.FLUX + 1);
    }

    Replay.Echo errors(Rig other, double[] carried, int outputs) {
        int modes = segment.model().size();
        Segment moved = segment.under(other);
        Run run = run(moved, Arrays.copyOf(carried, modes));
        double[] filter = Arrays.copyOfRange(carried, Math.min(modes, carried.length), carried.length);
        Replay.Echo echo = replay.of(readingsApart(run), filter, outputs);
        double[][] means = echo.means();
        Dense.addScaled(means[SmootherOutput.TEMPERATURE], 1, Dense.plus(own.temperatures[0], -1, run.temperatures[0]));
        double conducting =
                other.conductivity().orElse(1.0) / segment.rig().conductivity().orElse(1.0);
        Dense.addScaled(
                means[SmootherOutput.FLUX],
                1 - conducting * segment.model().unit() / moved.model().unit(),
                replay.output().means[SmootherOutput.FLUX]);
        DoubleStream next =
                DoubleStream.concat(Arrays.stream(Dense.plus(run.next, -1, own.next)), Arrays.stream(echo.carried()));
        return new Replay.Echo(means, echo.surprises(), replay.checkpoint < 0 ? carried : next.toArray());
    }

    /** What the estimate makes a sensor read, without its offset. */
    double[] atSensor(int sensor) {
        return own.temperatures[sensor + 1];
    }

    /** What each sensor would read more in that rig. */
    double[][] readingsApart(Rig other) {
        return readingsApart(
                run(segment.under(other), new double[segment.model().size()]));
    }

    private double[][] readingsApart(Run run) {
        return IntStream.rangeClosed(1, segment.rig().count())
                .mapToObj(place -> Dense.plus(run.temperatures[place], -1, own.temperatures[place]))
                .toArray(double[][]::new);
    }

    private Run run(Segment rig, double[] ahead) {
        SmootherOutput found = replay.output();
        double[][] shapes = rig.model().shapes();
        double[][] temperatures = new double[shapes.length][rig.steps().size()];
        Map<Long, Conduction> known = new HashMap<>();
        double[] modes = ahead;
        double[] next = ahead;
        for (int step = 0; step < rig.steps().size(); step++) {
            if (step == 0 || rig.restartsAt(step)) {
                modes = Dense.plus(requireNonNull(found.starts.get(step)), rig.restartsAt(step) ? 0 : 1, ahead);
            } else {
                int now = step;
                Conduction body = known.computeIfAbsent(
                        Double.doubleToLongBits(segment.before(step)) >> (52 - STEP_BITS),
                        key -> new Conduction(rig, rig.before(now), ahead.length));
                Dense.multiply(modes, modes.length, body.decay);
                modes[0] += body.warming;
                for (int source = 0; source < body.early.length; source++) {
                    Dense.addScaled(modes, found.means[SmootherOutput.FLUX + source][step - 1], body.early[source]);
                    Dense.addScaled(modes, found.means[SmootherOutput.FLUX + source][step], body.late[source]);
                }
            }
            for (int place = 0; place < shapes.length; place++) {
                temperatures[place][step] = Dense.dot(shapes[place], modes);
            }
            next = step == replay.checkpoint + 1 ? modes.clone() : next;
        }
        return new Run(temperatures, next);
    }
}
