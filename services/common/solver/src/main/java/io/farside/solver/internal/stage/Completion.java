package io.farside.solver.internal.stage;

import io.farside.solver.Layout;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.fit.SpectraFit.NoisePrior;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.window.Coverage;
import io.farside.solver.internal.window.Design;
import io.farside.solver.internal.window.Inflation;
import io.farside.solver.internal.window.InflationSurvey;
import io.farside.solver.internal.window.Regression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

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

    /** The least noise that the regression can resolve, as a share of the data's sum of squares. */
    private static final double RESOLVABLE = 1e-13;

    private static final int DRAWS_FOR_FREEDOM = 24;

    /** @param converged whether the last regression was solved to full accuracy */
    record Result(List<Channel> channels, Inflation inflation, boolean converged) {}

    private record Round(
            List<Spectra> spectra,
            ModalPrior prior,
            Design design,
            Regression regression,
            List<double[]> coefficients,
            List<double[]> smooth,
            List<double[]> fitted,
            List<double[]> residuals) {}

    private final Scene scene;
    private final Modes modes;
    private final List<Observed> inputs;
    private final Basis basis;
    private final List<double[]> planes = new ArrayList<>();
    private final List<double[]> samples = new ArrayList<>();
    private final List<Coverage> coverages = new ArrayList<>();
    private final List<double[]> weights = new ArrayList<>();
    private final List<NoisePrior> priors = new ArrayList<>();

    Completion(Scene scene, Modes modes, List<Observed> inputs) {
        this.scene = scene;
        this.modes = modes;
        this.inputs = inputs;
        basis = Basis.of(modes, scene.samples());
        for (Observed input : inputs) {
            double[] values = input.samples().scaled();
            double[] plane = Plane.through(values, scene.box(), scene.samples());
            Plane.add(values, -1, plane, scene.box(), scene.samples());
            Arrays.setAll(values, i -> Double.isNaN(values[i]) ? 0 : values[i]);
            Coverage coverage = new Coverage(scene.spectrum(), scene.samples(), input.absent());
            planes.add(plane);
            samples.add(values);
            coverages.add(coverage);
            weights.add(coverage.weights());
        }
        for (int input = 0; input < inputs.size(); input++) {
            double floor = RESOLVABLE * Dense.dot(samples.get(input), samples.get(input));
            if (input == 0 && inputs.size() > 1) {
                // The auxiliary input is in the primary one's model too, and so is what cannot be resolved of it.
                double auxiliary = RESOLVABLE * Dense.dot(samples.get(1), samples.get(1))
                        + inputs.get(1).quality().floor();
                floor += Math.pow(scene.problem().at(0).coupling(), 2)
                        * (auxiliary + RESOLVABLE * inputs.get(1).stated());
            }
            priors.add(inputs.get(input).prior(scene, floor, Double.POSITIVE_INFINITY));
        }
    }

    /** Starts from broad spectra, which can explain nearly any data. */
    Result complete() {
        List<Spectra> broad = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            double energy = Dense.dot(samples.get(input), samples.get(input));
            double variance = energy / coverages.get(input).count();
            double noise =
                    priors.get(input).floor() + Math.max(priors.get(input).stated(), 1e-3 * variance);
            double gain = input == 0 ? scene.problem().at(0).gain() : 1;
            broad.add(Spectra.broad(scene.spectrum(), (variance + noise) / (gain * gain), noise));
        }
        return complete(broad, modes, 2);
    }

    /** Starts from spectra that are nearly right, on samples rebuilt from these modes, whose last few are distorted. */
    Result refine(List<Spectra> start) {
        boolean all = modes.size() == scene.spectrum().modeCount() || scene.samples() instanceof Layout.Points;
        return complete(start, all ? modes : modes.upTo(0.9 * modes.limit()), 1);
    }

    private Result complete(List<Spectra> start, Modes trusted, int fewestFits) {
        Round round = solve(start, new ModalPrior(scene.problem(), modes, start), List.of());
        for (int count = 1; count < MOST_ROUNDS; count++) {
            List<Spectra> spectra = refit(round, trusted);
            ModalPrior prior = new ModalPrior(scene.problem(), modes, spectra);
            boolean settled = count >= fewestFits && settled(round.prior(), prior);
            round = solve(spectra, prior, round.coefficients());
            if (settled) {
                break;
            }
        }
        return new Result(channels(round), inflation(round), round.regression().converged());
    }

    private Round solve(List<Spectra> spectra, ModalPrior prior, List<double[]> previous) {
        Design design = prior.design(coverages);
        Regression regression = Regression.of(design);
        List<double[]> whitened = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            whitened.add(Dense.scaled(samples.get(input), 1 / prior.noise(input)));
        }
        double[] start = previous.isEmpty() ? new double[design.unknowns()] : prior.unknownsIn(previous);
        double[] unknowns = regression.mean(whitened, start);
        Round round = new Round(
                spectra,
                prior,
                design,
                regression,
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>());
        for (int input = 0; input < inputs.size(); input++) {
            double[] smooth = Dense.scaled(design.toModes(prior.loadings(input), unknowns), prior.noise(input));
            double[] fitted = Basis.of(prior.modes(), scene.samples()).evaluate(smooth);
            double[] residual = samples.get(input).clone();
            Dense.addScaled(residual, -1, fitted);
            residual = Dense.product(residual, weights.get(input));
            double[] coefficients = basis.project(residual);
            Dense.addScaled(coefficients, 1, smooth);
            round.coefficients().add(coefficients);
            round.smooth().add(smooth);
            round.fitted().add(fitted);
            round.residuals().add(residual);
        }
        return round;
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
    private List<Spectra> refit(Round round, Modes trusted) {
        double[] determined = determined(round);
        List<ModalFit.Sample> completed = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            double[] shares = shares(round.prior(), input);
            double count = coverages.get(input).count();
            double fill = count / scene.spectrum().cells();
            double used = Math.max(Math.min(determined[input], count - 0.5), 1e-3);
            double ofSignal = Math.min(used / Dense.sum(shares), 1);
            double ofNoise = scene.samples() instanceof Layout.Grid
                    ? (count - used) / Math.max(scene.spectrum().modeCount() - Dense.sum(shares), count - used)
                    : fill * (1 - used / count);
            IntToDoubleFunction freedom =
                    mode -> mode < shares.length ? ofNoise + shares[mode] * (ofSignal - ofNoise) : ofNoise;
            completed.add(new ModalFit.Sample(
                    round.coefficients().get(input), freedom, scene.windowFundamental(), priors.get(input)));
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

    private List<Channel> channels(Round round) {
        List<Channel> channels = new ArrayList<>();
        for (int input = 0; input < inputs.size(); input++) {
            double[] residual = round.residuals().get(input);
            double[] projected = round.coefficients().get(input).clone();
            Dense.addScaled(projected, -1, round.smooth().get(input));
            double rest = Dense.dot(residual, residual) - Dense.dot(projected, projected);
            Spectra spectra = round.spectra().get(input);
            double fill = coverages.get(input).count() / scene.spectrum().cells();
            boolean gridded = scene.samples() instanceof Layout.Grid;
            double[] values = round.fitted().get(input).clone();
            Dense.addScaled(values, 1, residual);
            channels.add(new Channel(
                    inputs.get(input).name(),
                    round.coefficients().get(input),
                    planes.get(input),
                    spectra,
                    rest,
                    inputs.get(input)
                            .quality()
                            .measured(
                                    spectra.sampleNoise(modes, gridded ? rest / fill : 0),
                                    priors.get(input).floor()),
                    coverages.get(input).absent(),
                    gridded ? new double[0] : values));
        }
        return channels;
    }

    /** The draws know only the most probable spectra, so what they are compared with must not know more. */
    private Inflation inflation(Round round) {
        Spectra primary = round.spectra().get(0).withoutDoubt();
        ModalPrior prior = round.prior();
        Spectra auxiliary = inputs.size() > 1 ? round.spectra().get(1) : null;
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
