package io.farside.solver.internal.survey;

import io.farside.solver.InputSummary;
import io.farside.solver.Summary;
import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.survey.Term.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gives a continued field its units, its bounds, the doubts of its constants, and its summary. */
record Conclusion(SurveyOptions options, FittedSurvey fitted, Continuation.Outcome outcome) {
    /** In deviations. A result that lies further outside its bounds contradicts them. */
    private static final double CONFLICT = 5;

    SurveyResult result() {
        Survey survey = fitted.survey();
        Model model = fitted.model();
        double scale = survey.scale();
        double lift = Math.sqrt(options.constants().stream()
                .mapToDouble(constant -> Math.pow(lift(constant, constant.sd()), 2))
                .sum());
        double[] free = Arrays.stream(outcome.values())
                .map(value -> scale * value + (survey.gradient() ? 0 : survey.base()))
                .toArray();
        double[] values = Arrays.stream(free)
                .map(value -> Math.max(options.min(), Math.min(value, options.max())))
                .toArray();
        double[] shift = Dense.scaled(outcome.slope(), scale * lift);
        double[] deviations = IntStream.range(0, free.length)
                .mapToDouble(i -> Math.hypot(scale * Math.sqrt(outcome.variances()[i]), shift[i]))
                .toArray();

        double variance = Dense.sum(outcome.variances()) / free.length;
        double slope = Math.sqrt(Dense.dot(outcome.slope(), outcome.slope()) / free.length);
        double cutoff = cutoff();
        List<Warning> warnings = SurveyWarnings.of(fitted, outcome, variance);
        if (IntStream.range(0, free.length).anyMatch(i -> Math.abs(free[i] - values[i]) > CONFLICT * deviations[i])) {
            warnings.add(SurveyWarnings.BOUNDS_CONFLICT);
        }
        String noiseKind = model.families().length > 0
                ? "striped"
                : model.all(Kind.CLUTTER).isEmpty() ? "white" : "correlated";
        InputSummary input = new InputSummary(
                Option.VALUE.key(),
                scale * Math.sqrt(model.variance(Kind.NOISE)),
                noiseKind,
                survey.missing(),
                fitted.spikes().length / 2);
        double uncertainty = scale * Math.hypot(Math.sqrt(variance), slope * lift);
        Summary summary = new Summary(
                "soft",
                "sources",
                cutoff,
                0,
                0,
                Math.PI / cutoff,
                scale * Math.sqrt(outcome.misfit()),
                uncertainty,
                null,
                1,
                List.of(input),
                List.copyOf(warnings));
        return new SurveyResult(
                fitted, values, deviations, lift > 0 ? shift : new double[0], summary, budget(variance, slope));
    }

    /** How far a doubt moves the level. To stretch the map is to bring the level nearer in proportion. */
    private double lift(Constant constant, double doubt) {
        return constant.kind() == Doubt.SPACING
                ? doubt
                        / constant.value()
                        * Math.abs(fitted.survey().level())
                        / Math.sqrt(options.spacings().size())
                : doubt;
    }

    private Budget budget(double variance, double slope) {
        double scale = fitted.survey().scale();
        List<Budget.Share> shares = new ArrayList<>();
        shares.add(Budget.Share.noise(scale * Math.sqrt(outcome.noise())));
        shares.add(Budget.Share.lostDetail(
                scale * Math.sqrt(Math.max(0, variance - outcome.noise() - outcome.lines() - outcome.clutter()))));
        if (outcome.lines() > 0) {
            shares.add(new Budget.Share(
                    "line-errors",
                    scale * Math.sqrt(outcome.lines()),
                    "Add tie lines across the others, and correct for heading and for the field's daily change."));
        }
        if (outcome.clutter() > 0) {
            shares.add(Budget.Share.modelError(scale * Math.sqrt(outcome.clutter())));
        }
        double typical = variance;
        for (Constant constant : options.constants()) {
            typical += Math.pow(slope * lift(constant, constant.spread()), 2);
            if (constant.isDoubtful()) {
                shares.add(Budget.Share.of(constant, scale * slope * lift(constant, constant.sd())));
            }
        }
        List<String> exact = Budget.exactAmong(options.constants());
        return new Budget(
                options.constants().stream()
                        .map(constant ->
                                new Budget.Known(constant.name(), constant.value(), constant.sd(), false, List.of()))
                        .toList(),
                shares,
                List.of(),
                exact,
                exact.isEmpty() ? Optional.empty() : Optional.of(scale * Math.sqrt(typical)));
    }

    /** The highest wavenumber at which the sources outweigh the noise, and that stations so far apart can show. */
    private double cutoff() {
        Stations stations = fitted.survey().stations();
        Tile all = Tile.of(stations.x(), stations.y());
        double step = all.width() / stations.size();
        double cell = stations.profile()
                ? step
                : Math.max(step * step, step * Math.min(all.east() - all.west(), all.north() - all.south()));
        double noise = fitted.model().variance(Kind.NOISE) * cell * Dense.quantile(stations.noise(), 0.5);
        double lowest = Math.PI / all.width();
        return DoubleStream.iterate(
                        Math.PI / (stations.profile() ? cell : Math.sqrt(cell)), k -> k > lowest, k -> k / 1.02)
                .filter(k ->
                        fitted.model().where(term -> term.kind() == Kind.SOURCES || term.kind() == Kind.DRAPED).stream()
                                        .mapToDouble(term -> new Layer(term, stations.profile()).density(k))
                                        .sum()
                                > noise)
                .findFirst()
                .orElse(lowest);
    }
}
