package io.farside.solver.internal.sideways.kalman;

import java.util.Arrays;

/**
 * Lets the fluxes be rough at some times and calm at others. A quench or a burner that switches on then stays sharp,
 * while the calm between is averaged for longer. The weights are kept only if the likelihood pays for them.
 */
public final class Bursts {
    /** The neighbourhood from which a weight is judged, in independent values on either side. */
    private static final double REACH = 1;

    /** How many values' worth of belief there is that a weight is 1. */
    private static final double EVENNESS = 0.5;

    /** The likelihood that weights gain on a steady signal, by chance, for each independent value. */
    private static final double CHANCE = 0.28;

    private static final double LEAST_GAIN = 3;
    private static final double MANY = 60;
    private static final int ROUNDS = 12;

    private static final double HEAVIEST = 1e10;

    private Bursts() {}

    public static SmootherOutput weigh(Segment stretch, VarianceFit fit, SmootherOutput even) {
        double freedom = Arrays.stream(even.expected, 0, Prior.START_FLUX).sum();
        double price = LEAST_GAIN + CHANCE * freedom;
        SmootherOutput best = even;
        SmootherOutput latest = even;
        for (int round = 0; round < ROUNDS; round++) {
            double before = latest.likelihood;
            latest = Smoother.score(stretch, fit.improved(latest), reweighted(latest));
            if (latest.likelihood > best.likelihood) {
                best = latest;
            }
            double gain = latest.likelihood - even.likelihood;
            // Real bursts pay early. A short stretch gets more patience, as it is cheap and its gains are erratic.
            double due = Math.min(1, (round + 1) / 3.0) * (freedom > MANY ? 1.4 : 0.7);
            if (!(gain > price * Math.min(1, due)) || latest.likelihood - before < 0.005 * gain) {
                break;
            }
        }
        return best.likelihood > even.likelihood + price ? best : even;
    }

    private static double[][] reweighted(SmootherOutput pass) {
        double[][] weights = new double[pass.foundAt.length][];
        for (int source = 0; source < weights.length; source++) {

            double[] expected = pass.expectedAt[source];
            double[] kept = Arrays.stream(expected)
                    .map(share -> Math.exp(-share / REACH))
                    .toArray();
            double[] foundNearby = nearby(pass.foundAt[source], kept);
            double[] expectedNearby = nearby(expected, kept);
            weights[source] = new double[kept.length];
            for (int step = 0; step < kept.length; step++) {
                double weight = pass.weights.length == 0 ? 1 : pass.weights[source][step];
                weights[source][step] =
                        Math.min(HEAVIEST, (weight * foundNearby[step] + EVENNESS) / (expectedNearby[step] + EVENNESS));
            }
        }
        return weights;
    }

    /** Sums over both sides, of which each step passes on the share {@code kept}. */
    private static double[] nearby(double[] values, double[] kept) {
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
