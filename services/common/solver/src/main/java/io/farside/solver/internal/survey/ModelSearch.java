package io.farside.solver.internal.survey;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.survey.Likelihood.Fit;
import io.farside.solver.internal.survey.Likelihood.Range;
import io.farside.solver.internal.survey.Term.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the terms of a survey's model, each only if the readings ask for it. */
final class ModelSearch {
    /** Up to so many stations are fitted as one set. */
    private static final int WHOLE = 640;

    private static final int SET = 360;

    /** Draped sources take three times as long, which more stations cannot afford. */
    private static final int MOST_DRAPED = 25_000;

    /** The gains in log likelihood that earn a term its place. Errors of lines and clutter come with a warning. */
    private static final double WORTH_A_LAYER = 1;

    private static final double WORTH_A_WARNING = 6;

    /** A loss in log likelihood that chance explains. */
    private static final double UNSEEN = 1;

    /** Dipoles, and a regular pattern, beside the scattered masses of order 1. */
    private static final int[] ORDERS = {3, 8};

    private static final int DIPOLES = 3;

    /** Of the readings' variance. Between these, a double still holds the noise beside the field. */
    private static final double LEAST_VARIANCE = 1e-9;

    private static final double MOST_VARIANCE = 1e3;

    /** Deviations of a logarithm: all but no opinion, and what a region may differ by from the whole. */
    private static final double VAGUE = 6;

    private static final double REGIONAL = 1.5;

    private static final Range ANY_BEARING = new Range(1e-9, 1, 1e9, 10 * VAGUE);
    private static final int BEARINGS = 4; // Tried before the best is refined
    private static final double LONGEST = 1e5; // Of a stretch, in widths of the survey: as good as endless

    /**
     * A layer with less than this share of the variance, which would grow by more than this on the way down, is more likely
     * smooth noise. So is any layer that would grow by the third figure.
     */
    private static final double FAINT = 0.03;

    private static final double STEEP = 50;
    private static final double BOUNDLESS = 1e5;

    private final Survey survey;
    private final Stations stations;
    private final Thinning thinning;
    private final Likelihood likelihood;
    private final double variance;
    private final double extent;
    private final double shallowest;
    private final double shallowestDrape;
    private final double step;

    ModelSearch(Survey survey, Stations stations) {
        this.survey = survey;
        this.stations = stations;
        thinning = new Thinning(stations);
        double mean = Dense.sum(stations.value()) / stations.size();
        variance = Math.max(
                1e-30,
                Arrays.stream(stations.value())
                        .map(value -> (value - mean) * (value - mean))
                        .average()
                        .orElseThrow());
        extent = Tile.of(stations.x(), stations.y()).width();
        step = stations.step();
        // Sources at the level itself would make the field there infinitely rough.
        double floor =
                -Math.min(survey.level(), Arrays.stream(stations.z()).min().orElseThrow());
        shallowest = floor + Math.max(0.1 * floor, 0.1 * step);
        shallowestDrape = step / 2 + Math.max(0, Dense.quantile(stations.z(), 1) - survey.level());
        likelihood = new Likelihood(sets(), this::allowed);
    }

    /** Around the roughest tile, so that a lone anomaly is not overlooked, and others of lesser rank. A large survey is also seen as a whole, for its deep sources and all its lines. */
    private List<Stations> sets() {
        if (stations.size() <= WHOLE) {
            return List.of(stations);
        }
        List<Tile> tiles = new ArrayList<>(Tile.cover(stations.x(), stations.y(), stations, SET / 2, 0));
        tiles.sort(Comparator.comparingDouble(tile -> -spread(tile)));
        boolean large = stations.size() > 8 * SET;
        int count = Math.min(tiles.size(), large ? 3 : 2);
        return Stream.concat(
                        IntStream.range(0, count).mapToObj(rank -> tiles.get(rank * tiles.size() / count)),
                        large ? Stream.of(Tile.of(stations.x(), stations.y())) : Stream.empty())
                .map(tile -> thinning.near(tile, tile.width() / 4, SET))
                .toList();
    }

    private double spread(Tile tile) {
        double[] values = Stations.pick(stations.value(), tile.members());
        return Dense.quantile(values, 1) - Dense.quantile(values, 0);
    }

    private Range[] allowed(Term term) {
        double least = LEAST_VARIANCE * variance;
        double most = MOST_VARIANCE * variance;
        double stated = Math.max(least, survey.statedNoise() * survey.statedNoise());
        Range size = switch (term.kind()) {
            case SOURCES, DRAPED, BACKGROUND -> new Range(least, variance, most, VAGUE);
            case NOISE -> new Range(stated, 1e-3 * variance, Math.max(most, stated), VAGUE);
            default -> new Range(least, 1e-3 * variance, most, VAGUE);
        };
        Range length = switch (term.kind()) {
            // A brief drift could not be told from shallow sources between the lines.
            case DRIFT -> new Range(extent / 10, extent / 2, 2 * extent, 1);
            case DRAPED -> new Range(shallowestDrape, 3 * step, shallowestDrape + extent, VAGUE / 2);
            case FLUTTER -> new Range(step / 20, step / 2, 2 * step, 2);
            case CLUTTER -> new Range(Math.min(step / 4, shallowest), step, shallowest, VAGUE);
            default -> new Range(shallowest, extent / 4, Math.max(4 * extent, shallowest), VAGUE / 2);
        };
        return new Range[] {size, length, new Range(step / 100, extent, LONGEST * extent, VAGUE), ANY_BEARING};
    }

    /** One layer of sources, and the slow errors that the lines could have. */
    Model first() {
        Model errors = plain();
        for (int family = 0; family < stations.lines().size(); family++) {
            errors = errors.plus(
                    Term.of(Kind.OFFSET, family, 1e-2 * variance, 0),
                    Term.of(Kind.HEADING, family, 1e-3 * variance, 0),
                    Term.of(Kind.DRIFT, family, 1e-3 * variance, extent / 2));
        }
        Model start = errors;
        return refit(likeliest(depths().mapToObj(depth -> start.plus(Term.of(Kind.SOURCES, 1, variance, depth)))));
    }

    private Model plain() {
        return new Model(List.of(Term.of(Kind.NOISE, 0, 1e-2 * variance, 0), Term.of(Kind.BACKGROUND, 0, variance, 0)));
    }

    private DoubleStream depths() {
        return DoubleStream.iterate(
                shallowest + step, depth -> depth <= shallowest + step + extent, depth -> 3 * depth);
    }

    private Model likeliest(Stream<Model> models) {
        return models.map(model -> new Fit(model, likelihood.score(model)))
                .max(Comparator.comparingDouble(Fit::score))
                .orElseThrow()
                .model();
    }

    Model refit(Model model) {
        return likelihood.maximise(model).model();
    }

    /** From what {@link #first} gave. */
    Model best(Model first) {
        Fit best = reordered(withoutIdleLines(
                stations.profile() ? likelihood.maximise(first) : drawnOut(likelihood.maximise(first))));
        best = draped(best);
        Term layer = top(best.model());
        best = better(
                best,
                best.model().plus(Term.of(Kind.SOURCES, 1, layer.variance() / 3, 3 * effective(layer))),
                WORTH_A_LAYER);
        Fit before = best;
        best = better(
                best,
                best.model()
                        .plus(Term.of(
                                Kind.SOURCES, 1, best.model().variance(Kind.NOISE), effective(top(best.model())) / 2)),
                WORTH_A_LAYER);
        best = best.model().all(Kind.SOURCES).size() > 1 && (layer.index() == 1 || !best.equals(before))
                ? reordered(best)
                : best;
        double noise = best.model().variance(Kind.NOISE);
        double rough = Math.max(noise, 1e-5 * variance);
        Model flutter = best.model()
                .plus(IntStream.range(0, stations.lines().size())
                        .mapToObj(family -> Term.of(Kind.FLUTTER, family, rough, step / 2))
                        .toArray(Term[]::new));
        best = stations.lines().isEmpty() ? best : better(best, flutter, WORTH_A_WARNING);
        if (survey.level() < 0) {
            best = better(
                    best,
                    best.model().plus(Term.of(Kind.CLUTTER, DIPOLES, rough, Math.min(2 * step, shallowest / 2))),
                    WORTH_A_WARNING);
        }
        return withoutIdleLines(best).model();
    }

    /** The last step, after which the model is not fitted again. */
    Model cautious(Model fitted) {
        return cautious(fitted, likelihood);
    }

    private Model cautious(Model fitted, Likelihood under) {
        return survey.level() < 0 ? withUnseenLayer(withoutFaintLayers(fitted), under) : fitted;
    }

    /** Worth a try where the level runs above the lowest stations, and they rise and fall by more than their distance. */
    private Fit draped(Fit fit) {
        double lowest = Dense.quantile(stations.z(), 0);
        if (survey.level() <= lowest
                || Dense.quantile(stations.z(), 1) - lowest < step
                || stations.size() > MOST_DRAPED) {
            return fit;
        }
        Model errors = new Model(fit.model().without(Term::isLayer).terms().stream()
                        .map(term -> term.isOfLines() ? term.with(term.variance() / 10) : term)
                        .toList())
                .plus(Term.of(Kind.SOURCES, 1, variance / 3, shallowest + extent / 4));
        return better(
                fit,
                likeliest(DoubleStream.of(0.5, 1.5, 4)
                        .mapToObj(steps ->
                                errors.plus(Term.of(Kind.DRAPED, 1, variance, shallowestDrape + steps * step)))),
                WORTH_A_WARNING);
    }

    /** The layer with the finest detail. */
    private static Term top(Model model) {
        return model.all(Kind.SOURCES).stream()
                .min(Comparator.comparingDouble(ModelSearch::effective))
                .orElseThrow();
    }

    /** The depth at which sources of order 1 would fade at about the same wavenumber. */
    private static double effective(Term layer) {
        return layer.length() * 6 / (layer.index() + 5);
    }

    private Fit drawnOut(Fit round) {
        Term layer = top(round.model());
        Stream<Model> turned = IntStream.range(0, BEARINGS)
                .mapToObj(turn -> round.model()
                        .replacing(
                                layer,
                                layer.with(
                                        layer.variance(),
                                        layer.length(),
                                        layer.length() / 2,
                                        Math.exp(Math.PI * turn / BEARINGS))));
        Fit best = better(round, likeliest(turned), WORTH_A_WARNING);
        // Long sources that run along the lines pass for offsets in a first fit, so this one starts afresh.
        for (Term offset :
                round.model().where(term -> term.kind() == Kind.OFFSET && term.variance() > FAINT * variance)) {
            Model errors = new Model(round.model().without(layer::equals).terms().stream()
                    .map(term -> term.isOfLines() && term.index() == offset.index()
                            ? term.with(Math.min(term.variance(), round.model().variance(Kind.NOISE)))
                            : term)
                    .toList());
            double dip = stations.bearing(offset.index()) + Math.PI / 2;
            Stream<Model> starts = depths().boxed()
                    .flatMap(depth -> DoubleStream.of(10 * depth, 10 * extent, LONGEST * extent)
                            .mapToObj(stretch -> new Term(Kind.SOURCES, 1, variance, depth, stretch, dip))
                            .flatMap(ridge -> Stream.of(errors.plus(ridge), errors.plus(ridge, layer))));
            best = better(best, likeliest(starts), WORTH_A_WARNING);
        }
        return best;
    }

    /** With the top layer of a higher order, for as long as that fits better. It then has to lie deeper. */
    private Fit reordered(Fit fit) {
        Fit best = fit;
        Term layer = top(fit.model());
        int place = fit.model().terms().indexOf(layer);
        for (int order : ORDERS) {
            Fit before = best;
            Term old = before.model().terms().get(place);
            if (order > old.index()) {
                Stream<Model> starts = DoubleStream.of(1.3, 1.7, 2.3)
                        .mapToObj(deeper -> before.model()
                                .replacing(
                                        old,
                                        old.as(Kind.SOURCES, order)
                                                .with(Math.min(variance, old.variance()), deeper * old.length())));
                // A higher order promises less unseen detail, and so must earn more.
                best = better(before, likeliest(starts), order * WORTH_A_LAYER / 2);
                if (best.equals(before)) {
                    break;
                }
            }
        }
        return best;
    }

    /** The likelihood cannot tell a layer just below the level from smooth noise, and amplified noise is the worse mistake. */
    private Model withoutFaintLayers(Model model) {
        Model kept = model;
        for (Term layer : model.all(Kind.SOURCES)) {
            double growth = new Layer(layer, stations.profile()).growth(survey.level());
            if (growth > BOUNDLESS || (growth > STEEP && layer.variance() < FAINT * variance)) {
                kept = kept.replacing(layer, layer.as(Kind.CLUTTER, layer.index()));
            }
        }
        return kept.all(Kind.SOURCES).isEmpty()
                ? kept.plus(Term.of(Kind.SOURCES, 1, LEAST_VARIANCE * variance, shallowest + extent))
                : kept;
    }

    /** What the readings cannot rule out belongs in the band: the strongest layer half way up that costs next to nothing. */
    private Model withUnseenLayer(Model model, Likelihood under) {
        double depth = Math.max(1.4 * shallowest, 0.6 * (effective(top(model)) - survey.level()));
        double least = under.fitness(model) - UNSEEN;
        return DoubleStream.iterate(Math.min(variance, 81 * model.variance(Kind.NOISE)), size -> size / 3)
                .limit(9)
                .mapToObj(size -> model.plus(Term.of(Kind.SOURCES, DIPOLES, size, depth)))
                .filter(wider -> under.fitness(wider) > least)
                .findFirst()
                .orElse(model);
    }

    private Fit better(Fit best, Model start, double worth) {
        Fit other = likelihood.maximise(start);
        return other.score() > best.score() + worth ? other : best;
    }

    private Fit withoutIdleLines(Fit fit) {
        Fit best = fit;
        for (int family : fit.model().families()) {
            Model without = best.model().without(term -> term.isOfLines() && term.index() == family);
            // Other terms cannot make up for a loss many times the price, so that needs no fit.
            if (likelihood.score(without) > best.score() - 30 * WORTH_A_WARNING) {
                best = better(best, without, -WORTH_A_WARNING);
            }
        }
        return best;
    }

    /** The model for one part of a large survey. Its geology and noise are its own, but its lines are those of the whole. */
    Model within(Tile region, Model whole) {
        List<Stations> own = List.of(thinning.near(region, region.width() / 8, SET), around(region));
        Likelihood regional = new Likelihood(own, term -> {
            Range[] wide = allowed(term);
            double[] usual = term.parameters();
            double spread = term.isOfLines() || term.kind() == Kind.NOISE ? REGIONAL / 5 : REGIONAL;
            return IntStream.range(0, usual.length)
                    .mapToObj(k -> new Range(wide[k].least(), usual[k], wide[k].most(), k == 1 ? spread / 3 : spread))
                    .toArray(Range[]::new);
        });
        return cautious(regional.maximise(whole).model(), regional);
    }

    /** The region's roughest tile, in full detail. */
    private Stations around(Tile region) {
        Stations own = stations.only(region.members());
        Tile roughest = Tile.cover(own.x(), own.y(), own, SET / 2, 0).stream()
                .map(tile -> Tile.of(
                        stations.x(),
                        stations.y(),
                        Arrays.stream(tile.members())
                                .map(i -> region.members()[i])
                                .toArray()))
                .max(Comparator.comparingDouble(this::spread))
                .orElseThrow();
        return thinning.near(roughest, roughest.width() / 4, SET);
    }
}
