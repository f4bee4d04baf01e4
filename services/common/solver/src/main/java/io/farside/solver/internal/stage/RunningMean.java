package io.farside.solver.internal.stage;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A weighted mean of a stream's latest frames.
 *
 * @param inputs the primary one first
 * @param weights those of the frames, newest first; they sum to 1
 */
public record RunningMean(List<Input> inputs, double[] weights) {
    /** Older frames' weights are too small to matter to a variance. */
    private static final int WEIGHTS_KEPT = 256;

    /** The parts of a {@link Channel} that are linear in its samples. */
    public record Input(double[] coefficients, double[] plane, double[] scattered) {
        static Input of(Channel channel) {
            return new Input(channel.coefficients(), channel.plane(), channel.scattered());
        }

        double[] atSamples(Scene scene, Modes modes) {
            double[] values = scattered.length > 0
                    ? scattered.clone()
                    : Basis.of(modes, scene.samples()).evaluate(Arrays.copyOf(coefficients, modes.size()));
            Plane.add(values, 1, plane, scene.box(), scene.samples());
            return values;
        }

        /** This times one factor plus the other times another, on the first modes. */
        Input mix(double own, Input other, double others, int modes) {
            return new Input(
                    mix(coefficients, own, other.coefficients, others, modes),
                    mix(plane, own, other.plane, others, Math.max(plane.length, other.plane.length)),
                    mix(scattered, own, other.scattered, others, scattered.length));
        }

        private static double[] mix(double[] first, double a, double[] second, double b, int length) {
            double[] mixed = Dense.scaled(Arrays.copyOf(first, length), a);
            Dense.addScaled(mixed, b, Arrays.copyOf(second, length));
            return mixed;
        }
    }

    static RunningMean of(SmoothedFrame frame) {
        return new RunningMean(frame.channels().stream().map(Input::of).toList(), new double[] {1});
    }

    /** The variance of its noise, relative to one frame's. */
    double variance() {
        return Dense.dot(weights, weights);
    }

    /** The same for its difference from another mean of the same stream. */
    double varianceFrom(RunningMean other) {
        double[] difference = Input.mix(weights, 1, other.weights, -1, Math.max(weights.length, other.weights.length));
        return Dense.dot(difference, difference);
    }

    /**
     * Takes in one more frame: a plain mean until {@code span} frames are in it, and an exponential one from then on.
     *
     * @param rescale turns this mean's units into the frame's
     */
    RunningMean with(RunningMean frame, int span, double rescale, int modes) {
        double share = Math.max(1.0 / span, variance() / (1 + variance()));
        double[] next = new double[Math.min(weights.length + 1, WEIGHTS_KEPT)];
        Arrays.setAll(next, age -> age == 0 ? share : (1 - share) * weights[age - 1]);
        return new RunningMean(
                IntStream.range(0, inputs.size())
                        .mapToObj(i -> inputs.get(i).mix((1 - share) * rescale, frame.inputs.get(i), share, modes))
                        .toList(),
                next);
    }
}
