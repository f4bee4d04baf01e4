package io.farside.solver.internal.sideways.kalman;

import java.util.Arrays;

/**
 * Lets the fluxes be rough at some times and calm at others. A quench or a burner that switches on then stays sharp,
 * while the calm between is averaged for longer. The weights are kept only if the likelihood pays for them.
 */
public final class Bursts {
    private static final double REACH = 1; // A weight is judged from this many independent values on either side
    private static final double EVENNESS = 0.5; // How many values' worth of belief there is that a weight is 1
    private static final double CHANCE = 0.28; // The likelihood that weights gain on a steady signal, for each value
    private static final double LEAST_GAIN = 3; // Odds of 20 to 1, beyond that
    private static final int ROUNDS = 12; // Empirical
    private static final double EARLY_ROUNDS = 3; // Empirical: real bursts pay within these
    private static final double MANY = 60; // Empirical: with more independent values, a segment is long
    private static final double LONG_HASTE = 1.4; // Empirical: how much sooner than that a long one must pay
    private static final double SHORT_HASTE = 0.7; // A short one is cheap, and its gains are erratic
    private static final double STALLED = 0.005; // Empirical: a round that adds this share of the gain is the last
    private static final double HEAVIEST = 1e10; // Heavier weights would cost the filter its digits

    private Bursts() {}

    public static SmootherOutput weigh(Segment segment, VarianceFit fit, SmootherOutput even) {
        double freedom = Arrays.stream(even.expected, 0, Prior.START_FLUX).sum();
        double price = LEAST_GAIN + CHANCE * freedom;
        SmootherOutput best = even;
        SmootherOutput latest = even;
        for (int round = 0; round < ROUNDS; round++) {
            double before = latest.likelihood;
            latest = Smoother.score(segment, fit.improved(latest), reweighted(latest));
            if (latest.likelihood > best.likelihood) {
                best = latest;
            }
            double gain = latest.likelihood - even.likelihood;
            double due = Math.min(1, (round + 1) / EARLY_ROUNDS) * (freedom > MANY ? LONG_HASTE : SHORT_HASTE);
            if (!(gain > price * Math.min(1, due)) || latest.likelihood - before < STALLED * gain) {
                break;
            }
        }
        return best.likelihood > even.likelihood + price ? best : even;
    }

    private static double[][] reweighted(SmootherOutput output) {
        double[][] weights = new double[output.foundAt.length][];
        for (int source = 0; source < weights.length; source++) {
            double[] expected = output.expectedAt[source];
            double[] kept = new double[expected.length];
            Arrays.setAll(kept, step -> Math.exp(-expected[step] / REACH));
            double[] foundNearby = nearby(output.foundAt[source], kept);
            double[] expectedNearby = nearby(expected, kept);
            weights[source] = new double[kept.length];
            for (int step = 0; step < kept.length; step++) {
                double weight = output.weights.length == 0 ? 1 : output.weights[source][step];
                weights[source][step] =
                        Math.min(HEAVIEST, (weight * foundNearby[step] + EVENNESS) / (expectedNearby[step] + EVENNESS));
            }
        }
        return weights;
    }

    /** Sums over both sides, of which each step passes on the share {@code kept}. */
    static double[] nearby(double[] values, double[] kept) {
        double[] sums = new double[values.length];
        double carried = 0;
        for (int step = 0; step < values.length; step++) {
            sums[step] = carried + values[step];
            carried = sums[step] * kept[step];
        }
        carried = 0;
        for (int step = values.length - 1; step >= 0; step--) {
            sums[step] += carried;
            carried = (carried + values[step]) * kept[step];
        }
        return sums;
    }
}
