package io.farside.solver.internal.modal.learn;

import io.farside.solver.internal.modal.fit.Fitting;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.modal.screen.Samples;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.smooth.Projection;
import io.farside.solver.internal.modal.smooth.ScreenedInput;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Combines a stream's frame with the earlier ones. Running means over three spans are compared with each other
 * and with the frame, and the longest that all shorter ones agree with is solved: a jump restarts them at once, and a
 * drift holds them to the span over which it is lost in the noise.
 */
public final class Learning {
    private static final int[] SPANS = {3, 12, 64};
    private static final int MOST_POOLED = 20;

    /** A mean of fewer frames changes too much with each for an earlier fit to serve. */
    private static final int YOUNG_MEAN = 8;

    /** Pooled spectra are used unless the frame's own explain it better by this many nats. */
    private static final double POOLING_ALLOWANCE = 8;

    /** The frame to solve, how many it amounts to, and the memory for the next. */
    public record Outcome(ModalFrame frame, int frames, StreamMemory memory) {}

    private record Combined(ModalFrame frame, @Nullable ReusedFit standing) {}

    private final Setup setup;
    private final ModalFrame frame;
    private final Scene scene;
    private final StreamMemory memory;
    private final double rescale;
    private final IdentityHashMap<RunningMean.Input, ChangeTest.Tiled> tiled = new IdentityHashMap<>();

    private Learning(Setup setup, ModalFrame frame, StreamMemory memory) {
        this.setup = setup;
        this.frame = frame;
        this.memory = memory;
        scene = frame.scene();
        rescale = memory.scene().scale() / scene.scale();
    }

    public static Outcome learn(Setup setup, ModalFrame frame, @Nullable StreamMemory memory) {
        boolean byHand = setup.tuning().keepsDataWhole() || frame.guess().length > 0;
        if (memory == null || byHand || !continues(memory, frame)) {
            List<RunningMean> means = IntStream.range(0, byHand ? 0 : SPANS.length)
                    .mapToObj(place -> RunningMean.of(frame, place))
                    .toList();
            return new Outcome(
                    frame, 1, new StreamMemory(frame.scene(), frame.maxWavenumber(), means, frame.spectra(), 1, null));
        }
        return new Learning(setup, frame, memory).learn();
    }

    private static boolean continues(StreamMemory memory, ModalFrame frame) {
        return memory.scene().continuesIn(frame.scene())
                && memory.means().size() == SPANS.length
                && memory.pooled().size() == frame.channels().size();
    }

    private Outcome learn() {
        List<PowerSpectra> pooled = IntStream.range(0, frame.channels().size())
                .mapToObj(input -> memory.pooled()
                        .get(input)
                        .scaled(rescale * rescale)
                        .blend(frame.channels().get(input).spectra(), 1.0 / (memory.pooledFrames() + 1)))
                .toList();
        ModalFrame withPooled = frame.with(
                frame.maxWavenumber(),
                IntStream.range(0, pooled.size())
                        .mapToObj(input -> frame.channels().get(input).with(pooled.get(input)))
                        .toList());
        boolean typical = surprise(withPooled) < surprise(frame) + POOLING_ALLOWANCE;
        ModalFrame single = typical ? withPooled : frame;
        Modes modes = scene.spectrum().modes(Math.min(frame.maxWavenumber(), memory.maxWavenumber()));
        List<RunningMean> means = update(single, modes);
        RunningMean longest = means.get(means.size() - 1);
        boolean alone = longest.frames() == 1;
        Combined combined = alone ? new Combined(single, null) : combined(single, longest, modes);
        ModalFrame solved = combined.frame();
        int frames = (int) Math.round(1 / longest.variance());
        int pooledFrames = typical ? Math.min(memory.pooledFrames() + 1, MOST_POOLED) : 1;
        StreamMemory next = new StreamMemory(
                scene, solved.maxWavenumber(), means, single.spectra(), pooledFrames, combined.standing());
        return new Outcome(solved, frames, next);
    }

    /** Minus the log likelihood of a frame's coefficients under its spectra. */
    private static double surprise(ModalFrame frame) {
        FrameModes data = new FrameModes(frame);
        double fill = frame.scene().fill();
        double sum = 0;
        for (int input = 0; input < frame.channels().size(); input++) {
            for (int mode = data.modes().wavenumber(0) == 0 ? 1 : 0;
                    mode < data.modes().size();
                    mode++) {
                double variance = data.expectedVariance(input, mode);
                sum += fill * Elementary.log(variance) + Math.pow(data.innovation(input, mode), 2) / variance;
            }
        }
        return sum / 2;
    }

    private List<RunningMean> update(ModalFrame single, Modes modes) {
        ChangeTest test = new ChangeTest(
                scene,
                WavenumberLimits.of(setup, new FrameModes(single)).signal(),
                modes.maxWavenumber(),
                single.channels().stream()
                        .anyMatch(channel -> channel.scattered().isPresent()));
        List<RunningMean> means = RunningMean.with(
                memory.means().stream().map(mean -> mean.like(frame, modes)).toList(),
                SPANS,
                frame,
                rescale,
                modes.size());
        int[] places = new int[SPANS.length];
        int agreed = 0;
        for (int span = 0; span < SPANS.length; span++) {
            RunningMean longer = means.get(span + 1);
            if (agreed == span
                    && means.subList(0, span + 1).stream()
                            .noneMatch(shorter -> differ(test, single, shorter, longer, modes))) {
                agreed++;
            }
            places[span] = agreed;
        }
        return RunningMean.chosen(means, places);
    }

    private boolean differ(ChangeTest test, ModalFrame single, RunningMean shorter, RunningMean longer, Modes modes) {
        double variance = longer.varianceFrom(shorter);
        for (int input = 0; variance > 1e-6 && input < single.channels().size(); input++) {
            FittedInput channel = single.channels().get(input);
            if (channel.isMeasured()
                    && test.shows(
                            tiled(test, shorter.inputs().get(input), channel, modes),
                            tiled(test, longer.inputs().get(input), channel, modes),
                            channel.spectra(),
                            variance)) {
                return true;
            }
        }
        return false;
    }

    private ChangeTest.Tiled tiled(ChangeTest test, RunningMean.Input mean, FittedInput channel, Modes modes) {
        return tiled.computeIfAbsent(mean, unused -> test.tiled(mean.at(test.places(), scene, modes), channel));
    }

    /**
     * The mean as a frame of its own. Its noise is at least what averaging leaves, and the fit may find more: a camera's
     * fixed pattern does not average away.
     */
    private Combined combined(ModalFrame single, RunningMean mean, Modes modes) {
        ProjectedFrame observation = observation(single, mean, modes);
        ReusedFit standing = mean.frames() < YOUNG_MEAN ? null : memory.standing();
        ModalFrame fitted =
                standing == null ? null : standing.serve(observation).orElse(null);
        if (fitted == null) {
            fitted = Fitting.refined(observation, single.spectra());
            standing = ReusedFit.of(observation, fitted, 1);
        }
        List<FittedInput> channels = new ArrayList<>();
        for (FittedInput own : single.channels()) {
            FittedInput averaged = fitted.channels().get(channels.size());
            channels.add(new FittedInput(
                    own.name(),
                    averaged.coefficients(),
                    averaged.plane(),
                    averaged.spectra(),
                    own.restEnergy() * mean.variance(),
                    own.quality(),
                    own.absent(),
                    averaged.scattered()));
        }
        return new Combined(
                new ModalFrame(
                        scene, modes.maxWavenumber(), channels, frame.guess(), fitted.inflation(), frame.warnings()),
                standing);
    }

    private ProjectedFrame observation(ModalFrame single, RunningMean mean, Modes modes) {
        boolean whole = frame.inflation() == null;
        List<ProjectedInput> inputs = new ArrayList<>();
        for (FittedInput channel : single.channels()) {
            RunningMean.Input parts = mean.inputs().get(inputs.size());
            double least = mean.variance() * channel.spectra().isotropicNoise(modes.maxWavenumber());
            if (!whole && Projection.needsSamples(scene, channel.quality())) {
                double[] values = parts.at(scene.samples(), scene, modes);
                channel.absent().stream().forEach(sample -> values[sample] = Double.NaN);
                var input = new ScreenedInput(channel.name(), Samples.of(values), channel.quality(), least, false);
                inputs.add(Projection.partial(scene, modes, input));
            } else {
                double[] projected = whole
                        ? parts.coefficients()
                        : channel.coverage(scene).project(modes, parts.coefficients(), modes);
                inputs.add(new ProjectedInput(
                        channel.name(),
                        channel.quality(),
                        new NoisePrior(channel.quality().floor(), least, true, true),
                        parts.plane(),
                        channel.absent(),
                        new ProjectedInput.OnModes(projected),
                        whole ? 0 : Dense.dot(projected, parts.coefficients())));
            }
        }
        return new ProjectedFrame(
                scene, modes.maxWavenumber(), whole ? inputs : Projection.resolvable(scene, inputs), List.of());
    }
}
