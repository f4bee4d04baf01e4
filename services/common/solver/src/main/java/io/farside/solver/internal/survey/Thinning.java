package io.farside.solver.internal.survey;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.Well512a;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.util.MathArrays;

/**
 * Chooses the stations that speak for a tile: all that are near, and ever fewer further off. Leaving readings out widens
 * the band, but does not make it wrong.
 */
final class Thinning {
    /** Stations that are a millionth of the survey apart count as one place. */
    private static final int MOST_HALVINGS = 20;

    private final Stations stations;

    /** For each station, about the width of the largest square of which it is the only one chosen. */
    private final double[] reach;

    private final double extent;

    Thinning(Stations stations) {
        this.stations = stations;
        Tile all = Tile.of(stations.x(), stations.y());
        extent = all.width();
        reach = new double[stations.size()];
        int[] order = all.members().clone();
        MathArrays.shuffle(order, new Well512a(1));
        Random random = new Random(1);
        int placed = 0;
        for (int halvings = 0; placed < order.length; halvings++) {
            double width = Math.scalb(extent, -halvings);
            Set<Long> taken = new HashSet<>();
            // Those that are placed come first in the order, and so keep their squares.
            for (int at = 0; at < order.length; at++) {
                int i = order[at];
                long column = (long) ((stations.x()[i] - all.west()) / width);
                long row = (long) ((stations.y()[i] - all.south()) / width);
                long square = (column << (MOST_HALVINGS + 1)) + row;
                if ((taken.add(square) || halvings == MOST_HALVINGS) && at >= placed) {
                    reach[i] = width * (1 + random.nextDouble());
                    order[at] = order[placed];
                    order[placed++] = i;
                }
            }
        }
    }

    /** The indices of about {@code count} stations, which thin out over a distance {@code fade} from the tile. */
    int[] around(Tile tile, double fade, int count) {
        if (stations.size() <= count) {
            return IntStream.range(0, stations.size()).toArray();
        }
        double scale = Math.max(fade, Math.scalb(extent, -MOST_HALVINGS));
        double[] claims = new double[reach.length];
        Arrays.setAll(claims, i -> {
            double far = 1 + tile.distance(stations.x()[i], stations.y()[i]) / scale;
            return reach[i] / (far * Math.sqrt(far));
        });
        double least = new Percentile().evaluate(claims, 100.0 * (claims.length - count) / claims.length);
        return IntStream.range(0, claims.length).filter(i -> claims[i] >= least).toArray();
    }

    Stations near(Tile tile, double fade, int count) {
        return stations.only(around(tile, fade, count));
    }
}
