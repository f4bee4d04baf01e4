package io.farside.solver.internal.survey;

import java.util.List;

/** What is sought above each place: the field at one height, or its derivative by depth, as a sum over heights. */
record Level(List<Tap> taps) {
    /** Of the way to the nearest sources. A central difference over it is exact to about its square. */
    private static final double STEP = 0.02;

    /** Of the variance of clutter. Its true growth has no limit, but a band that is wider still says no more. */
    private static final double MOST_GROWTH = 16;

    record Tap(double height, double weight) {}

    static Level of(Survey survey, Model model, double lift) {
        double height = survey.level() + lift;
        double step = step(survey, model);
        return new Level(
                survey.gradient()
                        ? List.of(new Tap(height - step, 0.5 / step), new Tap(height + step, -0.5 / step))
                        : List.of(new Tap(height, 1)));
    }

    static double step(Survey survey, Model model) {
        return STEP
                * model.all(Term.Kind.SOURCES).stream()
                        .mapToDouble(term -> (survey.level() + term.length()) / Math.sqrt(term.index()))
                        .min()
                        .orElseThrow();
    }

    private double growth(Term clutter) {
        double height = taps.get(0).height();
        return height > -clutter.length()
                ? Math.min(MOST_GROWTH, new Layer(clutter.as(Term.Kind.SOURCES, clutter.index()), false).growth(height))
                : MOST_GROWTH;
    }

    /** Clutter may be noise, or a real field that is stronger on a lower level. */
    double ofClutter(Model model) {
        return model.all(Term.Kind.CLUTTER).stream()
                .mapToDouble(term -> term.variance()
                        * growth(term)
                        * (taps.size() == 1 ? 1 : Math.pow(term.index() / term.length(), 2)))
                .sum();
    }
}
