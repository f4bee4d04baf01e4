package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Vectors;
import io.farside.solver.internal.sideways.series.Jitter;
import io.farside.solver.internal.sideways.series.Steps;
import java.util.Arrays;

/** Raises the marginal likelihood in all the variances at once, by MacKay's fixed point with growing strides. */
public final class VarianceFit {
    static final double[][] EVEN = new double[0][];

    /**
     * How many values each variance is credited with beforehand. It holds one that the data cannot see at about the size
     * that could just hide there, instead of at zero, so that the error bands allow for it.
     */
    private static final double DOUBT = 0.3;

    /** In spans. The modes are no more exact than this. */
    private static final double LEAST_NOISE = 3e-5;

    private static final double LONGEST_STRIDE = 2.5;

    /** The gain in log likelihood that is not worth another pass. */
    private static final double TOLERANCE = 0.1;

    private final Segment stretch;
    private final double[] least;
    private final double[] most;
    private final double[] natural;

    public VarianceFit(Segment stretch) {
        this.stretch = stretch;
        int sensors = stretch.rig().count();
        double square = stretch.span() * stretch.span();
        natural = new double[Prior.size(sensors)];
        Arrays.fill(natural, square);
        double pace = 1 / Math.max(0.1, stretch.interval());
        for (int index = 0; index < 2 * Prior.ORDERS; index++) {
            natural[index] *= Math.pow(pace, 2 * (index % Prior.ORDERS) + 1);
        }
        least = natural.clone();
        Vectors.scale(least, 1e-30);
        most = new double[natural.length];
        Arrays.setAll(most, index -> natural[index] * (index < Prior.START_FLUX ? 1e8 : 1e3));
        if (stretch.calibration() > 0) {
            least[Prior.OFFSET] = stretch.calibration() * stretch.calibration();
            most[Prior.OFFSET] = least[Prior.OFFSET];
        }
        for (int sensor = 0; sensor < sensors; sensor++) {
            // Smoothly filtered noise would otherwise pass for a violent surface, seen through the body.
            Steps steps = stretch.steps();
            double filtered =
                    Jitter.filtered(steps.values()[sensor], stretch.rig().diffusionTime() / 8 / steps.interval());
            least[Prior.white(sensor)] = Math.max(
                    Math.max(LEAST_NOISE * LEAST_NOISE * square, Math.pow(stretch.quanta()[sensor], 2) / 12),
                    steps.usualCount(sensor) * filtered * filtered);
        }
    }

    /** A first guess. It errs on the smooth side, from where the fixed point moves fast. */
    Prior guess() {
        double[] variances = natural.clone();
        double duration = stretch.duration();
        for (int index = 0; index < 2 * Prior.ORDERS; index++) {
            double slow =
                    stretch.span() * stretch.span() * 0.01 * Math.pow(10 / duration, 2 * (index % Prior.ORDERS) + 1);
            variances[index] = Math.min(natural[index], slow);
        }
        for (int index = Prior.START_FLUX; index < Prior.NOISE; index++) {
            variances[index] *= index == Prior.OFFSET ? 1e-4 : 1e-2;
        }
        for (int sensor = 0; sensor < stretch.rig().count(); sensor++) {
            Steps steps = stretch.steps();

            double noise = Math.max(
                    least[Prior.white(sensor)],
                    steps.usualCount(sensor) * Math.pow(Jitter.of(steps.values()[sensor]), 2));
            Arrays.fill(variances, Prior.white(sensor), Prior.white(sensor + 1), noise);
        }
        return new Prior(variances, 10 / duration, 0, 0);
    }

    public SmootherOutput converge(Prior start, int passes) {
        SmootherOutput best = Smoother.score(stretch, bounded(start), EVEN);
        SmootherOutput latest = best;
        double[] strides = new double[least.length];
        double[] slopes = new double[least.length];
        for (int pass = 1; pass < passes; pass++) {
            double[] variances = latest.prior.variances().clone();
            double promise = 0;
            for (int index = 0; index < variances.length; index++) {
                double slope = slope(latest, index);
                strides[index] = slope * slopes[index] > 0
                        ? Math.min(30, strides[index] * 1.8)
                        : Math.max(1, strides[index] / 3);
                slopes[index] = slope;
                variances[index] *=
                        Math.exp(Math.max(-LONGEST_STRIDE, Math.min(LONGEST_STRIDE, slope * strides[index])));
                promise += slope * slope * (latest.expected[index] + DOUBT) / 4;
            }
            if (promise < TOLERANCE * (1 + stretch.steps().size() / 1000.0)) {
                break;
            }
            latest = Smoother.score(stretch, bounded(start.withVariances(variances)), EVEN);
            if (merit(latest) > merit(best) || Double.isNaN(best.likelihood)) {
                best = latest;
            } else if (!(merit(latest) > merit(best) - 2)) {
                latest = best;
                Arrays.fill(strides, 0);
                Arrays.fill(slopes, 0);
            }
        }
        return best;
    }

    /** The prior after one plain step of the fixed point. */
    Prior improved(SmootherOutput pass) {
        double[] variances = pass.prior.variances().clone();
        for (int index = 0; index < variances.length; index++) {
            variances[index] *= Math.exp(Math.max(-LONGEST_STRIDE, Math.min(LONGEST_STRIDE, slope(pass, index))));
        }
        return bounded(pass.prior.withVariances(variances));
    }

    /** The logarithm of the factor by which the fixed point would change a variance. */
    private double slope(SmootherOutput pass, int index) {
        double variance = pass.prior.variances()[index];
        double slope = Math.log((pass.found[index] + doubt(index, variance) + 1e-9) / (pass.expected[index] + 1e-9));
        boolean stuck = pass.expected[index] == 0 || (slope < 0 ? variance <= least[index] : variance >= most[index]);
        return stuck || Double.isNaN(slope) ? 0 : slope;
    }

    /** The doubt fades above a variance's natural size, where only the data can take it. */
    private double doubt(int index, double variance) {
        return DOUBT / (1 + variance / natural[index]);
    }

    private double merit(SmootherOutput pass) {
        double merit = pass.likelihood;
        for (int index = 0; index < natural.length; index++) {
            merit -= DOUBT / 2 * Math.log1p(natural[index] / pass.prior.variances()[index]);
        }
        return merit;
    }

    private Prior bounded(Prior prior) {
        double[] variances = new double[least.length];
        Arrays.setAll(variances, index -> Math.max(least[index], Math.min(most[index], prior.variances()[index])));
        return prior.withVariances(variances);
    }
}
