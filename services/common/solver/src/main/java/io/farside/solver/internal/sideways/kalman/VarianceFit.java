package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.series.Jitter;
import io.farside.solver.internal.sideways.series.Steps;
import java.util.Arrays;

/** Raises the marginal likelihood in all the variances at once, by MacKay's fixed point with growing strides. */
public final class VarianceFit {
    static final double[][] EVEN = new double[0][];

    private static final double LEAST_NOISE = 3e-5; // In spans. The modes are no more exact than this
    private static final double BRIEFEST = 0.1; // Empirical: a shorter step, in the model's time, shows no more
    private static final double FLOOR = 1e-30; // Of a variance's natural size. As good as 0, but it has a logarithm
    private static final double FLUX_CEILING = 1e8; // Empirical: a flux can be far rougher than it shows at a depth
    private static final double CEILING = 1e3; // Empirical: the same for the other variances
    private static final double LONGEST_FILTER = 1.0 / 8; // Empirical: of the diffusion time. Slower may be signal
    private static final double FIRST_SHARE = 0.01; // Empirical: a first guess is a tenth of the natural deviation
    private static final double FIRST_TURNS = 10; // Empirical: and has this many features in the segment
    private static final double LONGEST_STRIDE = 2.5; // Empirical: in a variance's logarithm
    private static final double MOST_HASTE = 30; // Empirical: how many plain steps one stride may take
    private static final double HASTENING = 1.8; // Empirical: its growth while the slope keeps its sign
    private static final double SLOWING = 3; // Empirical: and its fall when the slope turns
    private static final double SETBACK = 2; // Empirical: a pass that loses more likelihood is taken back
    private static final double TOLERANCE = 0.1; // A gain not worth another pass. It grows by this every 1000 steps
    /** Where sensors disagree, the model is at fault. Else the first would be called noisy, and be all but dropped. */
    private static final double MOST_JITTERS = 3;

    private static final int FEWEST_READINGS = 20; // Empirical: fewer give too erratic a jitter
    private static final double TINY = 1e-9; // Keeps 0/0 out of a slope

    /**
     * How many values each variance is credited with beforehand. It holds one that the data cannot see at about the size
     * that could just hide there, instead of at zero, so that the error bands allow for it.
     */
    private static final double DOUBT = 0.3;

    private final Segment segment;
    private final double[] least;
    private final double[] most;
    private final double[] natural;

    public VarianceFit(Segment segment) {
        this.segment = segment;
        int sensors = segment.rig().count();
        double square = segment.span() * segment.span();
        natural = new double[Prior.size(sensors)];
        Arrays.fill(natural, square);
        double pace = 1 / Math.max(BRIEFEST, segment.interval());
        for (int index = 0; index < 2 * Prior.ORDERS; index++) {
            natural[index] *= Math.pow(pace, 2 * (index % Prior.ORDERS) + 1);
        }
        least = Dense.scaled(natural, FLOOR);
        most = new double[natural.length];
        Arrays.setAll(most, index -> natural[index] * (index < Prior.START_FLUX ? FLUX_CEILING : CEILING));
        if (segment.calibration() > 0) {
            least[Prior.OFFSET] = segment.calibration() * segment.calibration();
            most[Prior.OFFSET] = least[Prior.OFFSET];
        }
        Steps steps = segment.steps();
        double longestLag = LONGEST_FILTER * segment.rig().diffusionTime() / steps.interval();
        for (int sensor = 0; sensor < sensors; sensor++) {
            // Smoothly filtered noise would otherwise pass for a violent surface, seen through the body.
            double filtered = Jitter.filtered(steps.values()[sensor], longestLag);
            least[Prior.white(sensor)] = Math.max(
                    Math.max(LEAST_NOISE * LEAST_NOISE * square, Math.pow(segment.quanta()[sensor], 2) / 12),
                    steps.usualCount(sensor) * filtered * filtered);
            if (segment.rig().redundant()
                    && Arrays.stream(steps.values()[sensor])
                                    .filter(Double::isFinite)
                                    .count()
                            >= FEWEST_READINGS) {
                double jitter = Math.max(
                        Math.pow(Jitter.of(steps.values()[sensor]), 2),
                        least[Prior.white(sensor)] / steps.usualCount(sensor));
                most[Prior.white(sensor)] = MOST_JITTERS * MOST_JITTERS * jitter * steps.usualCount(sensor);
                if (sensor == 0) {
                    Arrays.fill(most, Prior.correlated(0), Prior.white(1), MOST_JITTERS * MOST_JITTERS * jitter);
                }
            }
        }
    }

    /** A first guess. It errs on the smooth side, from where the fixed point moves fast. */
    Prior guess() {
        double[] variances = natural.clone();
        double duration = segment.duration();
        for (int index = 0; index < 2 * Prior.ORDERS; index++) {
            double pace = Math.pow(FIRST_TURNS / duration, 2 * (index % Prior.ORDERS) + 1);
            variances[index] = Math.min(natural[index], segment.span() * segment.span() * FIRST_SHARE * pace);
        }
        for (int index = Prior.START_FLUX; index < Prior.NOISE; index++) {
            variances[index] *= index == Prior.OFFSET ? FIRST_SHARE * FIRST_SHARE : FIRST_SHARE;
        }
        for (int sensor = 0; sensor < segment.rig().count(); sensor++) {
            double jitter = Jitter.of(segment.steps().values()[sensor]);
            double noise =
                    Math.max(least[Prior.white(sensor)], segment.steps().usualCount(sensor) * Math.pow(jitter, 2));
            Arrays.fill(variances, Prior.white(sensor), Prior.white(sensor + 1), noise);
        }
        return new Prior(variances, FIRST_TURNS / duration, 0, 0);
    }

    public SmootherOutput converge(Prior start, int passes) {
        SmootherOutput best = Smoother.score(segment, bounded(start), EVEN);
        SmootherOutput latest = best;
        double[] strides = new double[least.length];
        double[] slopes = new double[least.length];
        for (int pass = 1; pass < passes; pass++) {
            double[] variances = latest.prior.variances().clone();
            double promise = 0;
            for (int index = 0; index < variances.length; index++) {
                double slope = slope(latest, index);
                strides[index] = slope * slopes[index] > 0
                        ? Math.min(MOST_HASTE, strides[index] * HASTENING)
                        : Math.max(1, strides[index] / SLOWING);
                slopes[index] = slope;
                variances[index] *= factor(slope * strides[index]);
                promise += slope * slope * (latest.expected[index] + DOUBT) / 4;
            }
            if (promise < TOLERANCE * (1 + segment.steps().size() / 1000.0)) {
                break;
            }
            latest = Smoother.score(segment, bounded(start.withVariances(variances)), EVEN);
            if (merit(latest) > merit(best) || Double.isNaN(best.likelihood)) {
                best = latest;
            } else if (!(merit(latest) > merit(best) - SETBACK)) {
                latest = best;
                Arrays.fill(strides, 0);
                Arrays.fill(slopes, 0);
            }
        }
        return best;
    }

    /** The prior after one plain step of the fixed point. */
    Prior improved(SmootherOutput output) {
        double[] variances = new double[least.length];
        Arrays.setAll(variances, index -> output.prior.variances()[index] * factor(slope(output, index)));
        return bounded(output.prior.withVariances(variances));
    }

    private static double factor(double stride) {
        return Math.exp(Math.max(-LONGEST_STRIDE, Math.min(LONGEST_STRIDE, stride)));
    }

    /** The logarithm of the factor by which the fixed point would change a variance. */
    private double slope(SmootherOutput output, int index) {
        double variance = output.prior.variances()[index];
        double slope =
                Math.log((output.found[index] + doubt(index, variance) + TINY) / (output.expected[index] + TINY));
        boolean stuck = output.expected[index] == 0 || (slope < 0 ? variance <= least[index] : variance >= most[index]);
        return stuck || Double.isNaN(slope) ? 0 : slope;
    }

    /** The doubt fades above a variance's natural size, where only the data can take it. */
    private double doubt(int index, double variance) {
        return DOUBT / (1 + variance / natural[index]);
    }

    private double merit(SmootherOutput output) {
        double merit = output.likelihood;
        for (int index = 0; index < natural.length; index++) {
            merit -= DOUBT / 2 * Math.log1p(natural[index] / output.prior.variances()[index]);
        }
        return merit;
    }

    private Prior bounded(Prior prior) {
        double[] variances = new double[least.length];
        Arrays.setAll(variances, index -> Math.max(least[index], Math.min(most[index], prior.variances()[index])));
        return prior.withVariances(variances);
    }
}
