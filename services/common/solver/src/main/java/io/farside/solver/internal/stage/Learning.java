package io.farside.solver.internal.stage;

import io.farside.solver.Learned;
import io.farside.solver.Memory;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Snapshots;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.fit.SpectraFit.NoisePrior;
import io.farside.solver.internal.problem.Response;
import io.farside.solver.internal.screen.Samples;
import io.farside.solver.internal.settings.Setup;
import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a stream's frame in the light of the earlier ones. Running means over three spans are compared with each other
 * and with the frame, and the longest that all shorter ones agree with is solved: a jump restarts them at once, and a
 * drift holds them to the span over which it is lost in the noise.
 */
public final class Learning {
    private static final int[] SPANS = {3, 12, 64};
    private static final int MOST_POOLED = 20;

    /** Pooled spectra are used unless the frame's own explain it better by this many nats. */
    private static final double POOLING_ALLOWANCE = 8;

    private final Setup setup;
    private final SmoothedFrame frame;
    private final Scene scene;
    private final Memory memory;
    private final double rescale;

    private Learning(Setup setup, SmoothedFrame frame, Memory memory) {
        this.setup = setup;
        this.frame = frame;
        this.memory = memory;
        scene = frame.scene();
        rescale = memory.scene().scale() / scene.scale();
    }

    public static Learned learn(Setup setup, Snapshots snapshots, @Nullable Memory memory) {
        SmoothedFrame frame = snapshots.frame();
        boolean byHand = setup.tuning().keepsDataWhole() || frame.guess().length > 0;
        if (memory == null || byHand || !continues(memory, frame)) {
            List<RunningMean> means = byHand ? List.of() : Collections.nCopies(SPANS.length, RunningMean.of(frame));
            return new Learned(
                    Optimization.optimize(setup, snapshots, 1),
                    new Memory(frame.scene(), frame.limit(), means, spectra(frame), 1));
        }
        return new Learning(setup, frame, memory).learn();
    }

    private static List<Spectra> spectra(SmoothedFrame frame) {
        return frame.channels().stream().map(Channel::spectra).toList();
    }

    private static boolean continues(Memory memory, SmoothedFrame frame) {
        Scene before = memory.scene();
        Scene now = frame.scene();
        return before.problem().equals(now.problem())
                && before.spectrum().equals(now.spectrum())
                && before.samples().equals(now.samples())
                && memory.means().size() == SPANS.length
                && memory.pooled().size() == frame.channels().size()
                && Math.abs(Math.getExponent(before.scale()) - Math.getExponent(now.scale())) < 60;
    }

    private Learned learn() {
        List<Spectra> pooled = IntStream.range(0, frame.channels().size())
                .mapToObj(input -> memory.pooled()
                        .get(input)
                        .scaled(rescale * rescale)
                        .blend(frame.channels().get(input).spectra(), 1.0 / (memory.pooledFrames() + 1)))
                .toList();
        SmoothedFrame withPooled = with(
                frame.limit(),
                IntStream.range(0, pooled.size())
                        .mapToObj(input -> frame.channels().get(input).with(pooled.get(input)))
                        .toList());
        boolean typical = surprise(withPooled) < surprise(frame) + POOLING_ALLOWANCE;
        SmoothedFrame single = typical ? withPooled : frame;
        Modes modes = scene.spectrum().modes(Math.min(frame.limit(), memory.limit()));
        List<RunningMean> means = update(single, modes);
        RunningMean longest = means.get(means.size() - 1);
        boolean alone = longest.weights().length == 1;
        SmoothedFrame solved = alone ? single : combined(single, longest, modes);
        int frames = (int) Math.round(1 / longest.variance());
        return new Learned(
                Optimization.optimize(setup, Iteration.iterate(setup, solved), frames),
                new Memory(
                        scene,
                        solved.limit(),
                        means,
                        spectra(single),
                        typical ? Math.min(memory.pooledFrames() + 1, MOST_POOLED) : 1));
    }

    private SmoothedFrame with(double limit, List<Channel> channels) {
        return new SmoothedFrame(scene, limit, channels, frame.guess(), frame.inflation(), frame.warnings());
    }

    /** Minus the log likelihood of a frame's coefficients under its spectra. */
    private static double surprise(SmoothedFrame frame) {
        Scene scene = frame.scene();
        FrameModes data = new FrameModes(frame);
        Modes modes = data.modes();
        double fill = scene.fill();
        double sum = 0;
        for (int mode = modes.wavenumber(0) == 0 ? 1 : 0; mode < modes.size(); mode++) {
            double k = modes.wavenumber(mode);
            Response response = data.response(mode);
            ModePosterior posterior = data.posterior(mode);
            double auxiliary = data.auxiliary(mode);
            double unexplained = data.primary(mode) - response.coupling() * posterior.auxiliaryShare() * auxiliary;
            double variance = Math.pow(response.gain(), 2)
                            * Frames.primary(frame).spectra().signal(k)
                    + posterior.noise();
            sum += fill * Math.log(variance) + unexplained * unexplained / variance;
            Spectra second = Frames.auxiliarySpectra(frame);
            if (second != null) {
                double own = second.signal(k) + second.noise(modes, mode);
                sum += fill * Math.log(own) + auxiliary * auxiliary / own;
            }
        }
        return sum / 2;
    }

    private List<RunningMean> update(SmoothedFrame single, Modes modes) {
        ChangeTest test =
                new ChangeTest(scene, Bands.of(setup, new FrameModes(single)).signal());
        RunningMean newest = RunningMean.of(frame);
        List<RunningMean> means = new ArrayList<>(List.of(newest));
        boolean steady = true;
        for (int span = 0; span < SPANS.length; span++) {
            RunningMean longer = memory.means().get(span).with(newest, SPANS[span], rescale, modes.size());
            steady = steady && means.stream().noneMatch(shorter -> differ(test, single, shorter, longer, modes));
            means.add(steady ? longer : means.get(span));
        }
        return List.copyOf(means.subList(1, means.size()));
    }

    private boolean differ(
            ChangeTest test, SmoothedFrame single, RunningMean shorter, RunningMean longer, Modes modes) {
        double variance = shorter.varianceFrom(longer);
        return variance > 1e-6
                && IntStream.range(0, single.channels().size())
                        .filter(input -> single.channels().get(input).isMeasured())
                        .anyMatch(input -> {
                            Channel channel = single.channels().get(input);
                            double[] difference = shorter.inputs()
                                    .get(input)
                                    .mix(1, longer.inputs().get(input), -1, modes.size())
                                    .atSamples(scene, modes);
                            return test.shows(difference, channel.absent(), channel.spectra(), variance);
                        });
    }

    /**
     * The mean as a frame of its own. Its noise is at least what averaging leaves, and the fit may find more: a camera's
     * fixed pattern does not average away.
     */
    private SmoothedFrame combined(SmoothedFrame single, RunningMean mean, Modes modes) {
        List<ModalFit.Sample> samples = new ArrayList<>();
        List<Observed> observed = new ArrayList<>();
        for (int input = 0; input < mean.inputs().size(); input++) {
            Channel channel = single.channels().get(input);
            double least = mean.variance() * channel.spectra().isotropicNoise(modes.limit());
            if (frame.inflation() == null) {
                NoisePrior prior = new NoisePrior(channel.quality().floor(), least, true, true);
                samples.add(new ModalFit.Sample(mean.inputs().get(input).coefficients(), prior));
            } else {
                double[] values = mean.inputs().get(input).atSamples(scene, modes);
                channel.absent().stream().forEach(sample -> values[sample] = Double.NaN);
                observed.add(new Observed(channel.name(), Samples.of(values), channel.quality(), least, false));
            }
        }
        Completion.Result completed =
                frame.inflation() == null ? null : new Completion(scene, modes, observed).refine(spectra(single));
        List<Spectra> spectra = completed == null
                ? ModalFit.fit(scene.problem(), modes, samples)
                : completed.channels().stream().map(Channel::spectra).toList();
        List<Channel> channels = new ArrayList<>();
        for (int input = 0; input < spectra.size(); input++) {
            Channel own = single.channels().get(input);
            RunningMean.Input parts = completed == null
                    ? mean.inputs().get(input)
                    : RunningMean.Input.of(completed.channels().get(input));
            channels.add(new Channel(
                    own.name(),
                    parts.coefficients(),
                    parts.plane(),
                    spectra.get(input),
                    own.restEnergy() * mean.variance(),
                    own.quality(),
                    own.absent(),
                    parts.scattered()));
        }
        return new SmoothedFrame(
                scene,
                modes.limit(),
                channels,
                frame.guess(),
                completed == null ? null : completed.inflation(),
                frame.warnings());
    }
}
