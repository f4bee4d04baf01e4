package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** Chooses the parts of the prior that are not variances, by trying a few and comparing their likelihoods. */
public final class PriorSearch {
    private static final int FIRST_PASSES = 30; // Empirical: enough to converge from a guess
    private static final int TRIAL_PASSES = 8; // and from a neighbouring prior
    private static final double CONVINCING = 6; // What a period or correlated noise must add, as anything shows some
    private static final double BETTER = 1; // The likelihood that another body or value must add
    private static final double RUNG = 3; // Empirical: the ratio between the times or dampings that are tried
    private static final double QUICKEST_NOISE = 0.7; // In steps. Quicker noise is as good as white
    private static final double PATIENCE = 5; // Empirical: correlated noise shows by a time of this many steps
    private static final int LAGS = 10;
    private static final double WHITE_BELOW = 23; // The 99th percentile of χ² for that many lags
    private static final double FIRST_SHARPNESS = 8; // Empirical: the first rhythm that is tried lasts about a cycle
    private static final double LEAST_FADE = 0.3; // A rhythm that fades less over the segment looks steady
    private static final int PADDING = 8; // Places a peak to a fraction of the spectrum's resolution
    private static final int FEWEST_CYCLES = 3; // Fewer are no rhythm
    private static final int STEPS_PER_CYCLE = 8; // Empirical

    static {
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    public record Choice(Segment segment, Prior prior) {}

    private final Segment segment;
    private final VarianceFit fit;
    private SmootherOutput best;

    private PriorSearch(Segment segment) {
        this.segment = segment;
        fit = new VarianceFit(segment);
        best = fit.converge(fit.guess(), FIRST_PASSES);
    }

    /** The likeliest of some segments that differ in their models, and its prior. */
    public static Choice among(List<Segment> candidates) {
        PriorSearch search = candidates.stream()
                .map(PriorSearch::new)
                .reduce((first, next) -> next.best.likelihood > first.best.likelihood + BETTER ? next : first)
                .orElseThrow();
        search.tryCorrelatedNoise();
        search.tryDamping();
        search.tryPeriod();
        return new Choice(search.segment, search.fit.converge(search.best.prior, TRIAL_PASSES).prior);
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
        Rig rig = segment.rig();
        Prior fresh = fit.guess();
        for (double time = QUICKEST_NOISE * segment.interval();
                rig.redundant() ? time < segment.duration() / 4 : !segment.isSlow(time);
                time *= RUNG) {
            boolean first = best.prior.correlation() == 0;
            Prior trial =
                    new Prior((first && !rig.redundant() ? fresh : best.prior).variances(), fresh.damping(), 0, time);
            boolean better = attempt(trial, first ? FIRST_PASSES : 2 * TRIAL_PASSES, first ? CONVINCING : BETTER);
            if (!better && (!first || time > PATIENCE * segment.interval())) {
                return;
            }
        }
    }

    /** The Box–Pierce test. */
    private static boolean looksWhite(double[] surprises) {
        double[] values = Arrays.stream(surprises).filter(value -> value != 0).toArray();
        double energy = Dense.dot(values, values);
        double statistic = 0;
        for (int lag = 1; lag <= LAGS; lag++) {
            double sum = Dense.dot(Arrays.copyOfRange(values, Math.min(lag, values.length), values.length), values);
            statistic += values.length * Math.pow(sum / energy, 2);
        }
        return !(statistic > WHITE_BELOW);
    }

    private void tryDamping() {
        double finest = Math.PI * Arrays.stream(best.expectedAt[0]).sum() / segment.duration();
        Prior prior = best.prior;
        for (double damping = finest / (2 * RUNG); damping < finest; damping *= RUNG) {
            Prior trial = new Prior(best.prior.variances(), damping, 0, prior.correlation());
            if (damping > prior.damping() && !attempt(trial, TRIAL_PASSES, BETTER / 2)) {
                return;
            }
        }
    }

    private void tryPeriod() {
        Prior prior = best.prior;
        double[] flux = Smoother.estimate(segment, prior, VarianceFit.EVEN, -1).output().means[SmootherOutput.FLUX];
        double frequency = strongestRhythm(flux);
        double margin = CONVINCING;
        for (double damping = frequency / FIRST_SHARPNESS;
                damping > LEAST_FADE / segment.duration();
                damping /= 2 * RUNG) {
            Prior trial = new Prior(best.prior.variances(), damping, frequency, prior.correlation());
            if (!attempt(trial, 2 * TRIAL_PASSES, margin)) {
                return;
            }
            margin = BETTER;
        }
    }

    /** The angular frequency, in the model's unit of time, at which the flux changes most; 0 if there is none. */
    private double strongestRhythm(double[] flux) {
        double[] times = segment.steps().times();
        int count = times.length;
        if (count < STEPS_PER_CYCLE * FEWEST_CYCLES) {
            return 0;
        }
        int length = Integer.highestOneBit(count * PADDING);
        double interval = segment.steps().duration() / (count - 1);
        double[] changes = new double[length];
        for (int step = 1; step < count; step++) {
            changes[(int) Math.round((times[step] - times[0]) / interval)] += flux[step] - flux[step - 1];
        }
        new DoubleFFT_1D(length).realForward(changes);
        int peak = 0;
        double highest = 0;
        for (int bin = FEWEST_CYCLES * length / count; bin < length / 2; bin++) {
            double height = Math.hypot(changes[2 * bin], changes[2 * bin + 1]);
            if (height > highest) {
                highest = height;
                peak = bin;
            }
        }
        return 2 * Math.PI * peak / (length * interval) * segment.seconds();
    }
}
