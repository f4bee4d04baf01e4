package io.farside.solver.internal.survey;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.survey.Term.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds places where the readings hold far more fine detail than the model expects, and widens the band there.
 *
 * <p>The model takes its sources to be alike everywhere, so it smooths a lone shallow one away. A dipole is tried under
 * each station. Where one stands out, the band gains what the result would miss of it, over the places and depths that
 * fit about as well.
 */
final class LoneSources {
    /** In deviations of a dipole's strength. Chance passes it once in two million tries. */
    private static final double FAR = 5;

    /** From here up to that, a dipole may be chance. It counts by its odds against one at that bar, and is not named. */
    private static final double DOUBTFUL = 4;

    /** The median size of a normal deviate. Where the trials' is larger, the field is evenly rough, and the bar rises. */
    private static final double MEDIAN = 0.6745;

    /** Depths below the level, as shares of the way down to it. The search takes the first two. */
    private static final double[] DEPTHS = {0.3, 1, 0.2, 0.45, 0.67, 1.5};

    private static final int SEARCHED = 2;

    /** Shifts on the map, as shares of a dipole's depth below its station. A source may lie between two lines. */
    private static final double[] SHIFTS = {-0.45, -0.3, -0.15, 0, 0.15, 0.3, 0.45};

    /** Divides the log likelihood, as a true source is no upright dipole, and its depth is less sure than one's would be. */
    private static final double TEMPER = 2;

    private static final double NEGLIGIBLE = 1e-3; // Of the likeliest dipole's weight

    /** In depths below the station. Further off, a dipole's field is a hundredth of its peak. */
    private static final double REACH = 3;

    /** A source is named if it multiplies a variance by this, and so doubles the band. */
    private static final double NOTABLE = 4;

    private static final int ORDER = 2; // That of a dipole's field
    private static final int TILE = 140;
    private static final int PATCH = 300;

    /** @param depth below its station, which is at {@code height} */
    private record Dipole(int station, double x, double y, double height, double depth, Layer shape) {
        double at(Sources.Place place) {
            return shape.between(place.x() - x, place.y() - y, place.z() - height);
        }

        double[] at(Stations stations) {
            return IntStream.range(0, stations.size())
                    .mapToDouble(i -> at(new Sources.Place(stations.x()[i], stations.y()[i], stations.z()[i])))
                    .toArray();
        }
    }

    /** @param score the strength, in its own deviations */
    private record Trial(Dipole dipole, double strength, double score) {
        int station() {
            return dipole.station();
        }
    }

    private final FittedSurvey fitted;
    private final Stations stations;
    private final Thinning thinning;
    private final Places places;

    /** About the distance between stations. It stands for the way down where that is shorter. */
    private final double step;

    LoneSources(FittedSurvey fitted, Thinning thinning, Places places) {
        this.fitted = fitted;
        this.thinning = thinning;
        this.places = places;
        stations = fitted.survey().stations();
        step = stations.step();
    }

    /** Adds to the variances of the region's places, and gives the x and y of each notable source, strongest first. */
    double[] widen(Tile region, double[] variances) {
        List<Trial> found = Tile.cover(stations.x(), stations.y(), stations, TILE, 0).parallelStream()
                .filter(tile -> region.distance(tile.middleX(), tile.middleY()) <= 2 * tile.width())
                .flatMap(tile -> search(tile).stream())
                .sorted(Comparator.comparingDouble(trial -> -trial.score()))
                .toList();
        List<Trial> taken = new ArrayList<>();
        DoubleStream.Builder notable = DoubleStream.builder();
        for (Trial trial : found) {
            // One source stands out under all the stations that are nearer to it than it is deep.
            if (taken.stream()
                    .allMatch(other -> stations.apart(trial.station(), other.station())
                            > other.dipole().depth())) {
                taken.add(trial);
                if (widen(trial, region, variances) && trial.score() > FAR) {
                    notable.add(trial.dipole().x()).add(trial.dipole().y());
                }
            }
        }
        return notable.build().toArray();
    }

    private Patch patch(Tile tile, double fade) {
        return new Patch(fitted.modelAt(tile), thinning.near(tile, fade, PATCH));
    }

    private List<Trial> search(Tile tile) {
        Patch patch = patch(tile, tile.width() / 10);
        List<Trial> trials = tried(
                patch,
                Arrays.stream(tile.members())
                        .boxed()
                        .flatMap(i -> dipoles(i, SEARCHED, 0).stream())
                        .toList());
        double usual = Dense.quantile(trials.stream().mapToDouble(Trial::score).toArray(), 0.5);
        return trials.stream()
                .filter(trial -> trial.score() > DOUBTFUL * Math.max(1, usual / MEDIAN))
                .toList();
    }

    private List<Dipole> dipoles(int station, int depths, double... shifts) {
        double height = stations.z()[station];
        double floor = Math.min(fitted.survey().level(), height);
        double gap = Math.max(height - floor, step);
        List<Dipole> dipoles = new ArrayList<>();
        for (int k = 0; k < depths; k++) {
            double below = height - floor + DEPTHS[k] * gap;
            Layer shape = new Layer(Term.of(Kind.SOURCES, ORDER, 1, below / 2), stations.profile());
            for (double east : shifts) {
                for (double north : stations.profile() ? new double[] {0} : shifts) {
                    dipoles.add(new Dipole(
                            station,
                            stations.x()[station] + east * below,
                            stations.y()[station] + north * below,
                            height,
                            below,
                            shape));
                }
            }
        }
        return dipoles;
    }

    /** Fits each dipole to what the model does not expect of the readings. */
    private static List<Trial> tried(Patch patch, List<Dipole> dipoles) {
        double[][] fields =
                dipoles.stream().map(dipole -> dipole.at(patch.stations())).toArray(double[][]::new);
        double[] information = patch.explained(fields);
        return IntStream.range(0, fields.length)
                .mapToObj(k -> {
                    double strength = Dense.dot(fields[k], patch.weights()) / information[k];
                    return new Trial(dipoles.get(k), strength, Math.abs(strength) * Math.sqrt(information[k]));
                })
                .toList();
    }

    private boolean widen(Trial found, Tile region, double[] variances) {
        Tile spot = Tile.of(stations.x(), stations.y(), new int[] {found.station()});
        double reach = REACH * found.dipole().depth();
        Patch patch = patch(spot, reach);
        Level level = new Level(fitted.survey(), fitted.modelAt(spot), patch);
        List<Trial> all = tried(patch, dipoles(found.station(), DEPTHS.length, SHIFTS));
        double best = all.stream().mapToDouble(Trial::score).max().orElseThrow();
        List<Trial> likely =
                all.stream().filter(trial -> weight(trial, best) > NEGLIGIBLE).toList();
        double total = likely.stream().mapToDouble(trial -> weight(trial, best)).sum();
        double[][] shares = likely.stream()
                .map(trial -> patch.solve(trial.dipole().at(patch.stations())))
                .toArray(double[][]::new);
        double odds = Math.min(1, Math.exp((found.score() * found.score() - FAR * FAR) / 2));
        boolean notable = false;
        for (int i : region.members()) {
            double x = places.x()[i];
            double y = places.y()[i];
            if (spot.distance(x, y) <= reach) {
                double[] covariance = level.covariance(x, y);
                double before = variances[i];
                for (int k = 0; k < shares.length; k++) {
                    Trial trial = likely.get(k);
                    double missed = level.of(trial.dipole()::at, x, y) - Dense.dot(covariance, shares[k]);
                    variances[i] += odds * weight(trial, best) / total * Math.pow(trial.strength() * missed, 2);
                }
                notable |= variances[i] > NOTABLE * before;
            }
        }
        return notable;
    }

    private static double weight(Trial trial, double best) {
        return Math.exp((trial.score() * trial.score() - best * best) / (2 * TEMPER));
    }
}
