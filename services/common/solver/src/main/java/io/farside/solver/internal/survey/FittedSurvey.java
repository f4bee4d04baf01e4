package io.farside.solver.internal.survey;

import io.farside.solver.internal.survey.Term.Kind;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A survey with its model.
 *
 * @param survey without its spikes, and with means in place of readings that lie needlessly close
 * @param regions models of the parts of a large survey
 * @param spikes the x and y of each reading that was left out
 */
public record FittedSurvey(Survey survey, Model model, List<Region> regions, double[] spikes) {
    /** Up to so many stations are solved at once, and so exactly. */
    static final int WHOLE = 2000;

    private static final int MOST_REGIONS = 24;

    /** A large spike hides smaller ones. */
    private static final int SCREENINGS = 4;

    /** Of a mean's noise variance: how far the field's curvature may put it off. */
    private static final double HARMLESS = 0.1;

    public record Region(double x, double y, Model model) {}

    static FittedSurvey of(Survey survey, DoubleConsumer progress) {
        Stations stations = survey.stations();
        ModelSearch search = new ModelSearch(survey, stations);
        Model model = search.first();
        double[] spikes = {};
        for (int round = 0; round < SCREENINGS; round++) {
            progress.accept(0.1 * (round + 1));
            int[] found = Spikes.among(stations, model);
            if (found.length == 0) {
                break;
            }
            Stations before = stations;
            spikes = DoubleStream.concat(
                            Arrays.stream(spikes),
                            Arrays.stream(found)
                                    .boxed()
                                    .flatMapToDouble(i -> DoubleStream.of(before.x()[i], before.y()[i])))
                    .toArray();
            stations = stations.only(IntStream.range(0, stations.size())
                    .filter(i -> Arrays.binarySearch(found, i) < 0)
                    .toArray());
            search = new ModelSearch(survey, stations);
            model = search.first();
        }
        model = search.best(model);
        progress.accept(0.5);
        Stations fewer = thinned(stations, model);
        if (fewer.size() < stations.size()) {
            search = new ModelSearch(survey, fewer);
            model = search.refit(model);
        }
        progress.accept(0.6);
        return new FittedSurvey(survey.with(fewer), search.cautious(model), regions(fewer, search, model), spikes);
    }

    /** Where readings are dense and noisy, their means say as much as they do, and many more of them fit in a patch. */
    private static Stations thinned(Stations stations, Model model) {
        Stations best = stations;
        double extent = Tile.of(stations.x(), stations.y()).width();
        boolean crowded = stations.size() > WHOLE && model.all(Kind.DRAPED).isEmpty();
        for (double width = extent / 16; crowded && width > extent / stations.size(); width /= 1.3) {
            double bias = curvature(model, width, stations.profile());
            if (bias < HARMLESS * model.variance(Kind.NOISE)) {
                best = stations.merged(width, model.families());
                if (bias < HARMLESS * model.variance(Kind.NOISE) * best.size() / stations.size()) {
                    break;
                }
            }
        }
        return best.size() < 0.8 * stations.size() ? best : stations;
    }

    /** The variance of the field at a square's middle less its mean, for which two points of equal spread stand in. */
    private static double curvature(Model model, double width, boolean profile) {
        double arm = width / Math.sqrt(6);
        return model.where(Term::isLayer).stream()
                .mapToDouble(term -> {
                    Layer layer = new Layer(term, profile);
                    double east = arm * Math.cos(term.dip());
                    double north = arm * Math.sin(term.dip());
                    return 1.5 * term.variance()
                            - 2 * layer.between(east, north, 0)
                            + 0.5 * layer.between(2 * east, 2 * north, 0);
                })
                .sum();
    }

    private static List<Region> regions(Stations stations, ModelSearch search, Model whole) {
        if (stations.size() <= WHOLE) {
            return List.of();
        }
        int most = Math.max(WHOLE, 2 * stations.size() / MOST_REGIONS);
        return Tile.cover(stations.x(), stations.y(), stations, most, 0).parallelStream()
                .map(tile -> new Region(tile.middleX(), tile.middleY(), search.within(tile, whole)))
                .toList();
    }

    Model modelAt(Tile tile) {
        return regions.stream()
                .min(Comparator.comparingDouble(
                        region -> Math.hypot(region.x() - tile.middleX(), region.y() - tile.middleY())))
                .map(Region::model)
                .orElse(model);
    }
}
