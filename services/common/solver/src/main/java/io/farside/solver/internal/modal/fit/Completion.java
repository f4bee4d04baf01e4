package io.farside.solver.internal.modal.fit;

import io.farside.solver.Layout;
import io.farside.solver.Warning;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.ModePosterior;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.frame.Responses;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.gaps.Coverage;
import io.farside.solver.internal.modal.gaps.Design;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.gaps.InflationSurvey;
import io.farside.solver.internal.modal.gaps.Regression;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Fills in the part of the box that was not sampled (beyond open edges, in holes, between scattered sensors) with its
 * posterior mean. The soft cut-off of the completed data is then the posterior mean of the sought field, so the later
 * stages need not know. The spectra and the completion depend on each other, and are found in turn until they settle.
 */
final class Completion {
    private static final int MOST_ROUNDS = 8;

    /** The rounds end once the fitted degrees of freedom and the noise move by less than these shares. */
    private static final double SETTLED_FREEDOM = 0.06;

    private static final double SETTLED_NOISE = 0.1;

    private static final int DRAWS_FOR_FREEDOM = 24;

    /** A rest below this share of the data's sum of squares is what the subtraction left. */
    private static final double SUMS_ROUNDING = 1e-12;

    /** The first {@code modes} of a body's, with what each unknown adds to each input. */
    private record Question(int modes, IntBuffer modeOf, List<DoubleBuffer> loadings, List<Coverage> coverages) {}

    private record Solvable(Design design, Regression regression) {}

    private static final SoftCache<Question, Solvable> STANDING = new SoftCache<>(
            Math.min(Runtime.getRuntime().maxMemory() / 8, 256 << 20),
            solvable -> solvable.design().roughBytes());

    /** Each input's part of a round. The rest is what neither the smooth field nor the band explains. */
    private record Filled(double[] coefficients, double restEnergy, Optional<double[]> scattered) {}

    private record Round(
            List<PowerSpectra> spectra,
            ModalPrior prior,
            Design design,
            Regression regression,
            List<Filled> filled,
            boolean converged) {
        List<double[]> coefficients() {
            return filled.stream().map(Filled::coefficients).toList();
        }
    }

    private final ProjectedFrame observation;
    private final Scene scene;
    private final Modes modes;
    private final List<ProjectedInput> inputs;
    private final Basis basis;
    private final List<Coverage> coverages = new ArrayList<>();
    private final List<double[]> projected = new ArrayList<>();

    Completion(ProjectedFrame observation) {
        this.observation = observation;
        scene = observation.scene();
        modes = observation.modes();
        inputs = observation.inputs();
        basis = Basis.of(modes, scene.samples());
        for (ProjectedInput input : inputs) {
            Coverage coverage = input.coverage(scene);
            coverages.add(coverage);
            projected.add(
                    input.content() instanceof ProjectedInput.AtSamples samples
                            ? basis.project(coverage.weighted(samples.values()))
                            : input.content().values());
        }
    }

    ModalFrame complete() {
        return frame(fromBroad());
    }

    /** Those that {@link #complete} would find. */
    List<PowerSpectra> spectra() {
        return fromBroad().spectra();
    }

    /** Under spectra that were fitted to these samples in another way. */
    ModalFrame complete(List<PowerSpectra> spectra) {
        ModalPrior prior = new ModalPrior(scene.problem(), modes, spectra);
        return frame(solve(spectra, prior, solvable(prior), List.of()));
    }

    /** Starts from broad spectra, which can explain nearly any data. */
    private Round fromBroad() {
        List<PowerSpectra> broad = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            double variance = inputs.get(input).energy() / coverages.get(input).count();
            double noise = inputs.get(input).prior().floor()
                    + Math.max(inputs.get(input).prior().stated(), 1e-3 * variance);
            double gain = input == 0 ? scene.problem().at(0).gain() : 1;
            broad.add(PowerSpectra.broad(scene.spectrum(), (variance + noise) / (gain * gain), noise));
        }
        return settle(broad, modes, 2);
    }

    /** Starts from spectra that are nearly right, on samples rebuilt from these modes, whose last few are distorted. */
    ModalFrame refine(List<PowerSpectra> start) {
        boolean all = modes.size() == scene.spectrum().modeCount() || scene.samples() instanceof Layout.Points;
        return frame(settle(start, all ? modes : modes.upTo(0.9 * modes.maxWavenumber()), 1));
    }

    /** Takes the spectra as they are. Frames that share them share one factorisation. */
    ModalFrame under(List<PowerSpectra> spectra, Inflation inflation) {
        ModalPrior prior = new ModalPrior(scene.problem(), modes, spectra);
        Question question = new Question(
                prior.modes().size(),
                IntBuffer.wrap(IntStream.range(0, prior.sought().length)
                        .map(prior::modeOf)
                        .toArray()),
                IntStream.range(0, inputs.size())
                        .mapToObj(input -> DoubleBuffer.wrap(prior.loadings(input)))
                        .toList(),
                coverages);
        return frame(solve(spectra, prior, STANDING.get(question, unused -> solvable(prior)), List.of()), inflation);
    }

    private Solvable solvable(ModalPrior prior) {
        Design design = prior.design(coverages);
        return new Solvable(design, Regression.of(design));
    }

    private Round settle(List<PowerSpectra> start, Modes trusted, int fewestFits) {
        ModalPrior first = new ModalPrior(scene.problem(), modes, start);
        Round round = solve(start, first, solvable(first), List.of());
        for (int count = 1; count < MOST_ROUNDS; count++) {
            List<PowerSpectra> spectra = refit(round, trusted);
            ModalPrior prior = new ModalPrior(scene.problem(), modes, spectra);
            boolean settled = count >= fewestFits && settled(round.prior(), prior);
            round = solve(spectra, prior, solvable(prior), round.coefficients());
            if (settled) {
                break;
            }
        }
        return round;
    }

    private ModalFrame frame(Round round) {
        return frame(round, inflation(round));
    }

    private Round solve(List<PowerSpectra> spectra, ModalPrior prior, Solvable solvable, List<double[]> previous) {
        Design design = solvable.design();
        List<double[]> whitened = new ArrayList<>();
        double[] right = new double[design.unknowns()];
        for (int input = 0; input < inputs.size(); input++) {
            if (inputs.get(input).content() instanceof ProjectedInput.AtSamples samples) {
                whitened.add(Dense.scaled(samples.values(), 1 / prior.noise(input)));
            }
            design.addFromModes(right, input, Dense.scaled(projected.get(input), 1 / prior.noise(input)));
        }
        double[] start = previous.isEmpty() ? new double[design.unknowns()] : prior.unknownsIn(previous);
        Regression.Mean mean = solvable.regression().mean(right, whitened, start);
        List<Filled> filled = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            filled.add(fill(
                    input,
                    prior.modes(),
                    Dense.scaled(design.toModes(prior.loadings(input), mean.unknowns()), prior.noise(input))));
        }
        return new Round(spectra, prior, design, solvable.regression(), filled, mean.converged());
    }

    /** The completed field is the smooth one, plus the residual where there are samples. */
    private Filled fill(int input, Modes lowest, double[] smooth) {
        ProjectedInput measured = inputs.get(input);
        double[] coefficients = projected.get(input).clone();
        Dense.addScaled(coefficients, -1, coverages.get(input).project(lowest, smooth, modes));
        double unexplained =
                measured.energy() - Dense.dot(smooth, projected.get(input)) - Dense.dot(smooth, coefficients);
        double rest = unexplained - Dense.dot(coefficients, coefficients);
        Dense.addScaled(coefficients, 1, smooth);
        return new Filled(
                coefficients,
                rest > SUMS_ROUNDING * measured.energy() ? rest : 0,
                scene.samples() instanceof Layout.Grid
                                && measured.quality().weights().isEven()
                        ? Optional.empty()
                        : Optional.of(withoutGaps(measured, lowest, smooth)));
    }

    private double[] withoutGaps(ProjectedInput scattered, Modes lowest, double[] smooth) {
        double[] values = scattered.content().values().clone();
        if (!scattered.absent().isEmpty()) {
            double[] fitted = Basis.of(lowest, scene.samples()).evaluate(smooth);
            scattered.absent().stream().forEach(sample -> values[sample] = fitted[sample]);
        }
        return values;
    }

    private boolean settled(ModalPrior before, ModalPrior after) {
        for (int input = 0; input < inputs.size(); input++) {
            double freedom = Dense.sum(shares(before, input));
            if (Math.abs(Dense.sum(shares(after, input)) - freedom) > SETTLED_FREEDOM * freedom + 1
                    || Math.abs(Math.log(after.noise(input) / before.noise(input))) > SETTLED_NOISE) {
                return false;
            }
        }
        return true;
    }

    private static double[] shares(ModalPrior prior, int input) {
        double[] shares = new double[prior.modes().size()];
        for (int unknown = 0; unknown < prior.sought().length; unknown++) {
            shares[prior.modeOf(unknown)] += prior.inputOf(unknown) == input ? prior.share(unknown) : 0;
        }
        return shares;
    }

    /**
     * A completed coefficient's square falls short of its variance by the share of the box that is unseen. Counting each
     * mode as that share of an observation gives the fit the same stationary point as the exact likelihood.
     */
    private List<PowerSpectra> refit(Round round, Modes trusted) {
        double[] determined = determined(round);
        List<ModalFit.Sample> completed = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            double[] shares = shares(round.prior(), input);
            double count = coverages.get(input).count();
            double fill = count / scene.spectrum().cells();
            double used = Math.max(Math.min(determined[input], count - 0.5), 1e-3);
            // What the fit leaves of uneven samples is noisier than one of weight 1, so each mode is less determined.
            double left = coverages.get(input).weightLeft(used);
            double[] ratios = Arrays.stream(shares)
                    .map(share -> left / (1 - share * (1 - left)))
                    .toArray();
            Dense.multiply(shares, shares.length, ratios);
            double ofSignal = Math.min(used / Dense.sum(shares), 1);
            double ofNoise = scene.samples() instanceof Layout.Grid
                    ? (count - used) / Math.max(scene.spectrum().modeCount() - Dense.sum(shares), count - used)
                    : fill * (1 - used / count);
            IntToDoubleFunction freedom = mode -> mode < shares.length
                    ? ratios[mode] * (ofNoise + shares[mode] * (ofSignal - ofNoise))
                    : left * ofNoise;
            if (scene.samples() instanceof Layout.Points && round.regression() instanceof Regression.Direct direct) {
                freedom = ScatteredFreedom.of(
                        round.prior(), direct, input, count, scene.spectrum().cells() / left);
            }
            completed.add(new ModalFit.Sample(
                    round.coefficients().get(input),
                    freedom,
                    scene.windowFundamental(),
                    inputs.get(input).prior()));
        }
        return ModalFit.fit(scene.problem(), trusted, completed);
    }

    /** How many of each input's unknowns the samples determine: the trace of I less the posterior covariance. */
    private double[] determined(Round round) {
        double[] determined = new double[inputs.size()];
        for (int input = 0; input < determined.length; input++) {
            determined[input] = Dense.sum(shares(round.prior(), input))
                    * coverages.get(input).count()
                    / scene.spectrum().cells();
        }
        if (round.regression().isDirect()) {
            double[] drawn = new double[determined.length];
            Random random = new Random(3);
            for (int draw = 0; draw < DRAWS_FOR_FREEDOM; draw++) {
                double[] error = round.regression().drawError(random);
                for (int unknown = 0; unknown < error.length; unknown++) {
                    drawn[round.prior().inputOf(unknown)] += (1 - error[unknown] * error[unknown]) / DRAWS_FOR_FREEDOM;
                }
            }
            Arrays.setAll(determined, input -> Math.max(drawn[input], determined[input] / 2));
        }
        return determined;
    }

    private ModalFrame frame(Round round, Inflation inflation) {
        List<FittedInput> channels = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            Filled filled = round.filled().get(input);
            double fill = coverages.get(input).count() / scene.spectrum().cells();
            double beyond = scene.samples() instanceof Layout.Grid ? filled.restEnergy() / fill : 0;
            PowerSpectra spectra = round.spectra().get(input);
            channels.add(inputs.get(input)
                    .channel(
                            filled.coefficients(),
                            spectra,
                            filled.restEnergy(),
                            spectra.sampleNoise(modes, beyond),
                            filled.scattered()));
        }
        List<Warning> warnings = new ArrayList<>(observation.warnings());
        if (!round.converged()) {
            warnings.add(Warnings.notConverged());
        }
        return new ModalFrame(scene, observation.maxWavenumber(), channels, new double[0], inflation, warnings);
    }

    /** The draws know only the most probable spectra, so what they are compared with must not know more. */
    private Inflation inflation(Round round) {
        PowerSpectra primary = round.spectra().get(0).withoutDoubt();
        ModalPrior prior = round.prior();
        PowerSpectra auxiliary = inputs.size() > 1 ? round.spectra().get(1) : null;
        Responses responses = new Responses(scene.problem(), modes);
        double[] variances = new double[prior.modes().size()];
        Arrays.setAll(
                variances,
                mode -> Math.max(
                        ModePosterior.of(responses.at(mode), primary, auxiliary, modes, mode)
                                        .variance()
                                - prior.unseen()[mode],
                        0));
        double unseen = Dense.sum(prior.unseen())
                + Posterior.tailVariance(scene.problem(), round.spectra().get(0), auxiliary, prior.modes());
        return InflationSurvey.of(
                round.design(),
                round.regression(),
                prior.sought(),
                variances,
                unseen / scene.spectrum().cells(),
                scene.target());
    }
}
