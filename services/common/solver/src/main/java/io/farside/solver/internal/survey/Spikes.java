package io.farside.solver.internal.survey;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds single readings that their neighbours contradict. */
final class Spikes {
    /** In deviations of a reading from what the others predict. Chance passes it once in 500 million. */
    private static final double FAR = 6;

    /** A real anomaly disturbs its neighbours too. Without a spike, theirs are at most this share of its deviation. */
    private static final double ALONE = 0.25;

    private static final double USUAL = 3; // In deviations, which any neighbour may show
    private static final int NEIGHBOURS = 12;
    private static final int TILE = 140;
    private static final int PATCH = 240;

    private Spikes() {}

    /** Ascending. */
    static int[] among(Stations stations, Model model) {
        Thinning thinning = new Thinning(stations);
        return Tile.cover(stations.x(), stations.y(), stations, TILE, 0).parallelStream()
                .flatMapToInt(tile -> {
                    int[] near = thinning.around(tile, tile.width() / 10, PATCH);
                    return within(new Patch(model, stations.only(near)))
                            .map(i -> near[i])
                            .filter(i -> Arrays.binarySearch(tile.members(), i) >= 0);
                })
                .sorted()
                .toArray();
    }

    private static IntStream within(Patch patch) {
        double[][] precision = patch.precision();
        double[] weights = patch.weights().clone();
        boolean[] judged = new boolean[weights.length];
        boolean[] spike = new boolean[weights.length];
        while (true) {
            int worst = IntStream.range(0, weights.length)
                    .filter(i -> !judged[i])
                    .boxed()
                    .max(Comparator.comparingDouble(i -> weights[i] * weights[i] / precision[i][i]))
                    .orElse(-1);
            double deviation = worst < 0 ? 0 : Math.abs(weights[worst]) / Math.sqrt(precision[worst][worst]);
            if (!(deviation > FAR)) {
                return IntStream.range(0, spike.length).filter(i -> spike[i]);
            }
            judged[worst] = true;
            double[] column = precision[worst].clone();
            double[] without = Dense.plus(weights, -weights[worst] / column[worst], column);
            double[] others = IntStream.range(0, weights.length)
                    .filter(i -> i != worst && !spike[i])
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> patch.stations().apart(i, worst)))
                    .limit(NEIGHBOURS)
                    .mapToDouble(i ->
                            Math.abs(without[i]) / Math.sqrt(precision[i][i] - column[i] * column[i] / column[worst]))
                    .toArray();
            if (Dense.quantile(others, 0.8) < Math.max(USUAL, ALONE * deviation)) {
                spike[worst] = true;
                System.arraycopy(without, 0, weights, 0, weights.length);
                for (int i = 0; i < weights.length; i++) {
                    Dense.addScaled(precision[i], -column[i] / column[worst], column);
                }
            }
        }
    }
}
