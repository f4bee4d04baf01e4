package io.farside.solver.internal.survey;

import io.farside.solver.internal.survey.Sources.Place;
import io.farside.solver.internal.survey.Term.Kind;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What is sought above each place, given a patch: the field on the level, or its derivative by depth. */
final class Level {
    /** Of the way to the nearest sources. A central difference over it is exact to about its square. */
    private static final double STEP = 0.02;

    /** Of the variance of clutter. Its true growth has no limit, but a band that is wider still says no more. */
    private static final double MOST_GROWTH = 16;

    /** Rounding leaves about this share of the prior's variance, however exact the readings are. */
    private static final double ROUNDING = 1e-12;

    /** What is sought is a sum over these. */
    private record Tap(double height, double weight) {}

    private final List<Tap> taps;
    private final List<Sources> field;
    private final List<ToDoubleFunction<Place>> means;
    private final int stations;
    private final double step;
    private final double clutter;

    Level(Survey survey, Model model, Patch patch) {
        double height = survey.level();
        step = STEP
                * model.all(Kind.SOURCES).stream()
                        .mapToDouble(term -> (height + term.length()) / Math.sqrt(term.index()))
                        .min()
                        .orElseThrow();
        taps = survey.gradient()
                ? List.of(new Tap(height - step, 0.5 / step), new Tap(height + step, -0.5 / step))
                : List.of(new Tap(height, 1));
        field = model.where(Term::isField).stream()
                .map(term -> Sources.of(term, patch.stations()))
                .toList();
        means = field.stream().map(sources -> sources.given(patch.weights())).toList();
        stations = patch.stations().size();
        clutter = model.all(Kind.CLUTTER).stream()
                .mapToDouble(term -> term.variance()
                        * growth(term, height)
                        * (survey.gradient() ? Math.pow(term.index() / term.length(), 2) : 1))
                .sum();
    }

    private static double growth(Term clutter, double height) {
        return height > -clutter.length()
                ? Math.min(MOST_GROWTH, new Layer(clutter.as(Kind.SOURCES, clutter.index()), false).growth(height))
                : MOST_GROWTH;
    }

    /** A length over which the field hardly changes. */
    double step() {
        return step;
    }

    /** The variance that clutter adds. It may be noise, or a real field that is stronger on a lower level. */
    double clutter() {
        return clutter;
    }

    /** On a level that is higher by {@code lift}. */
    double mean(double x, double y, double lift) {
        double sum = 0;
        for (Tap tap : taps) {
            for (ToDoubleFunction<Place> mean : means) {
                sum += tap.weight() * mean.applyAsDouble(new Place(x, y, tap.height() + lift));
            }
        }
        return sum;
    }

    /** Of a known field. */
    double of(ToDoubleFunction<Place> known, double x, double y) {
        return taps.stream()
                .mapToDouble(tap -> tap.weight() * known.applyAsDouble(new Place(x, y, tap.height())))
                .sum();
    }

    /** With each reading. */
    double[] covariance(double x, double y) {
        double[] row = new double[stations];
        for (Tap tap : taps) {
            field.forEach(sources -> sources.addRow(new Place(x, y, tap.height()), 0, tap.weight(), row));
        }
        return row;
    }

    /** The covariance of two places, before any reading. */
    double prior(double x, double y, double otherX, double otherY) {
        double sum = 0;
        for (Tap one : taps) {
            for (Tap other : taps) {
                for (Sources sources : field) {
                    sum += one.weight()
                            * other.weight()
                            * sources.between(new Place(x, y, one.height()), new Place(otherX, otherY, other.height()));
                }
            }
        }
        return sum;
    }

    double variance(double prior, double explained) {
        return Math.max(0, prior - explained) + ROUNDING * prior + clutter;
    }
}
