package io.farside.solver.internal.modal.learn;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.Plane;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A weighted mean of a stream's latest frames.
 *
 * @param inputs the primary one first
 * @param frames how many are in it, up to a limit
 * @param covariances of its noise with that of each of the stream's shorter means, and last with itself, relative to one
 *     frame's
 */
public record RunningMean(List<Input> inputs, int frames, double[] covariances) {
    private static final int MOST_COUNTED = 256;

    /** The parts of a {@link FittedInput} that are linear in its samples. */
    public record Input(double[] coefficients, double[] plane, Optional<double[]> scattered) {
        static Input of(FittedInput channel) {
            return new Input(channel.coefficients(), channel.plane(), channel.scattered());
        }

        /** Where it has the samples themselves, they are the only places that it takes. */
        double[] at(Layout places, Scene scene, Modes modes) {
            double[] values = scattered.map(double[]::clone).orElseGet(() -> evaluate(places, modes));
            Plane.add(values, 1, plane, scene.box(), places);
            return values;
        }

        private double[] evaluate(Layout places, Modes modes) {
            return Basis.of(modes, places).evaluate(Arrays.copyOf(coefficients, modes.size()));
        }

        /** This times one factor plus the other times another, on the first modes. */
        Input mix(double own, Input other, double others, int modes) {
            return new Input(
                    mix(coefficients, own, other.coefficients, others, modes),
                    mix(plane, own, other.plane, others, Math.max(plane.length, other.plane.length)),
                    scattered.flatMap(
                            first -> other.scattered.map(second -> mix(first, own, second, others, first.length))));
        }

        private static double[] mix(double[] first, double a, double[] second, double b, int length) {
            double[] mixed = new double[length];
            Dense.addScaled(mixed, 0, Math.min(length, first.length), a, first);
            Dense.addScaled(mixed, 0, Math.min(length, second.length), b, second);
            return mixed;
        }
    }

    /** A frame alone, as the mean in this place of a list whose earlier ones are the same. */
    static RunningMean of(ModalFrame frame, int place) {
        double[] covariances = new double[place + 1];
        Arrays.fill(covariances, 1);
        return new RunningMean(frame.channels().stream().map(Input::of).toList(), 1, covariances);
    }

    /** With values at the samples wherever the frame has them, as it does from when its noise is found uneven. */
    RunningMean like(ModalFrame frame, Modes modes) {
        List<Input> alike = new ArrayList<>();
        for (Input input : inputs) {
            boolean lacks = input.scattered().isEmpty()
                    && frame.channels().get(alike.size()).scattered().isPresent();
            alike.add(
                    lacks
                            ? new Input(
                                    input.coefficients(),
                                    input.plane(),
                                    Optional.of(input.evaluate(frame.scene().samples(), modes)))
                            : input);
        }
        return new RunningMean(alike, frames, covariances);
    }

    /** The variance of its noise, relative to one frame's. */
    double variance() {
        return covariances[covariances.length - 1];
    }

    /** The same for its difference from a mean that comes earlier in the same list. */
    double varianceFrom(RunningMean shorter) {
        return variance() + shorter.variance() - 2 * covariances[shorter.covariances.length - 1];
    }

    /**
     * Takes one more frame into each mean: a plain mean until its span is reached, and an exponential one from then on.
     *
     * @param rescale turns the means' units into the frame's
     * @return the frame alone, and then the means
     */
    static List<RunningMean> with(List<RunningMean> means, int[] spans, ModalFrame frame, double rescale, int modes) {
        RunningMean newest = of(frame, 0);
        List<RunningMean> next = new ArrayList<>(List.of(newest));
        double[] shares = new double[spans.length];
        for (int place = 0; place < spans.length; place++) {
            RunningMean mean = means.get(place);
            double share = Math.max(1.0 / spans[place], mean.variance() / (1 + mean.variance()));
            shares[place] = share;
            double[] covariances = new double[place + 2];
            covariances[0] = share;
            for (int other = 0; other <= place; other++) {
                covariances[other + 1] =
                        share * shares[other] + (1 - share) * (1 - shares[other]) * mean.covariances[other];
            }
            List<Input> inputs = new ArrayList<>();
            for (Input input : mean.inputs) {
                inputs.add(input.mix((1 - share) * rescale, newest.inputs.get(inputs.size()), share, modes));
            }
            next.add(new RunningMean(inputs, Math.min(mean.frames + 1, MOST_COUNTED), covariances));
        }
        return next;
    }

    /** A list of its own, made of the means in these places, which do not descend. */
    static List<RunningMean> chosen(List<RunningMean> means, int[] places) {
        List<RunningMean> chosen = new ArrayList<>();
        for (int place : places) {
            RunningMean mean = means.get(place);
            double[] covariances = new double[chosen.size() + 1];
            Arrays.setAll(covariances, other -> mean.covariances[places[other]]);
            chosen.add(new RunningMean(mean.inputs, mean.frames, covariances));
        }
        return chosen;
    }
}
