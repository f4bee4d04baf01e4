package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Vectors;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.Arrays;

/** Chooses the parts of the prior that are not variances, by trying a few and comparing their likelihoods. */
public final class PriorSearch {
    private static final int FIRST_PASSES = 30;
    private static final int TRIAL_PASSES = 8;

    /** The likelihood that a period or a sensor's correlated noise must add, as either can be found in anything. */
    private static final double CONVINCING = 6;

    private final Segment stretch;
    private final VarianceFit fit;
    private SmootherOutput best;

    public PriorSearch(Segment stretch) {
        this.stretch = stretch;
        fit = new VarianceFit(stretch);
        best = fit.converge(fit.guess(), FIRST_PASSES);
    }

    public Segment stretch() {
        return stretch;
    }

    public double likelihood() {
        return best.likelihood;
    }

    public SmootherOutput refine() {
        tryCorrelatedNoise();
        tryDamping();
        tryPeriod();
        return fit.converge(best.prior, TRIAL_PASSES);
    }

    private boolean attempt(Prior prior, int passes, double margin) {
        SmootherOutput trial = fit.converge(prior, passes);
        boolean better = trial.likelihood > best.likelihood + margin;
        if (better) {
            best = trial;
        }
        return better;
    }

    /** Noise must be too quick to have come through the body, unless other sensors can speak against it. */
    private void tryCorrelatedNoise() {
        if (Arrays.stream(best.surprises).allMatch(PriorSearch::looksWhite)) {
            return;
        }
        Rig rig = stretch.rig();
        double longest = rig.redundant()
                ? stretch.duration() / 4
                : rig.diffusionTime() / stretch.slab().seconds(rig) / 15;
        Prior fresh = fit.guess();
        for (double time = 0.7 * stretch.interval(); time < longest; time *= 3) {
            boolean first = best.prior.correlation() == 0;
            double[] variances = (first && !rig.redundant() ? fresh : best.prior).variances();
            if (!attempt(
                            new Prior(variances, fresh.damping(), 0, time),
                            first ? FIRST_PASSES : 2 * TRIAL_PASSES,
                            first ? CONVINCING : 1)
                    && (!first || time > 5 * stretch.interval())) {
                return;
            }
        }
    }

    /** The Box–Pierce test, at about one false alarm in a hundred. */
    private static boolean looksWhite(double[] surprises) {
        double[] values = Arrays.stream(surprises).filter(value -> value != 0).toArray();
        double energy = Vectors.dot(values, values);
        double statistic = 0;
        for (int lag = 1; lag <= 10; lag++) {
            double sum = 0;
            for (int i = lag; i < values.length; i++) {
                sum += values[i] * values[i - lag];
            }
            statistic += values.length * Math.pow(sum / energy, 2);
        }
        return !(statistic > 23);
    }

    private void tryDamping() {
        double finest = Math.PI * Arrays.stream(best.expectedAt[0]).sum() / stretch.duration();
        Prior prior = best.prior;
        for (double damping = finest / 6; damping < finest; damping *= 3) {
            if (damping > prior.damping()
                    && !attempt(
                            new Prior(best.prior.variances(), damping, 0, prior.correlation()), TRIAL_PASSES, 0.5)) {
                return;
            }
        }
    }

    private void tryPeriod() {
        Prior prior = best.prior;
        double frequency = Periods.strongest(
                stretch, Smoother.estimate(stretch, prior, VarianceFit.EVEN, -1).means[SmootherOutput.FLUX]);
        double slowest = 0.3 / stretch.duration();
        double margin = CONVINCING;
        for (double damping = frequency / 8; damping > slowest; damping /= 6) {
            if (!attempt(
                    new Prior(best.prior.variances(), damping, frequency, prior.correlation()),
                    2 * TRIAL_PASSES,
                    margin)) {
                return;
            }
            margin = 1;
        }
    }
}
