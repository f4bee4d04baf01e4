package io.farside.bench;

import static io.farside.bench.SidewaysAccuracy.percent;
import static java.util.Objects.requireNonNull;

import io.farside.solver.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Each rule's error on whole grids, over that of the better of the cut-off and Tikhonov tuned on the truth. */
final class FieldAccuracy {
    static final List<String> PROBLEMS = List.of("backward-heat", "cauchy", "wave");
    static final List<Double> NOISE_LEVELS = List.of(1e-3, 1e-2, 5e-2);

    private static final List<String> PRIORS = List.of("auto", "uniform");
    private static final int[][] SHAPES = {{160}, {48, 64}, {16, 18, 20}, {16}};

    /** Farside's result under one prior. The shares are of places at which its 95 % band holds the truth. */
    record Outcome(double ratio, double held, double hottest, double steepest, double width, List<Warning> warnings) {
        static Outcome of(Trial trial, String prior, Map<String, Double> textbook) {
            Score score = Score.of(trial.problem(), trial.options(), prior, trial.inputs(), trial.truth());
            return new Outcome(
                    score.error() / tuned(textbook),
                    score.held(),
                    score.heldAtTop(trial.truth()),
                    score.heldAtTop(trial.cells().slopes(trial.truth())),
                    score.bandOverError(),
                    score.warnings());
        }
    }

    private record Contest(
            String problem, String shape, String family, Map<String, Outcome> byPrior, Map<String, Double> ratios) {}

    private FieldAccuracy() {}

    static String tables(boolean heldOut, long seed) {
        Random seeds = new Random(seed);
        List<Supplier<Trial>> trials = new ArrayList<>();
        for (String problem : PROBLEMS) {
            for (int[] shape : SHAPES) {
                for (Family family : Family.those(heldOut)) {
                    for (double level : NOISE_LEVELS) {
                        long own = seeds.nextLong();
                        trials.add(() -> Trial.draw(problem, family, shape, level, new Random(own)));
                    }
                }
            }
        }
        List<Contest> contests =
                trials.parallelStream().map(trial -> run(trial.get())).toList();
        StringBuilder text = new StringBuilder(
                Table.head("Rule, on " + contests.size() + " trials", "Geometric mean", "Median", "Worst"));
        for (String rule : contests.get(0).ratios().keySet()) {
            ToDoubleFunction<Contest> ratio =
                    contest -> requireNonNull(contest.ratios().get(rule));
            text.append(Table.row(List.of(
                    rule,
                    Table.geometricMean(contests, ratio),
                    Table.median(contests, ratio),
                    Table.worst(contests, ratio))));
        }
        PRIORS.forEach(prior -> text.append('\n').append(byKind(contests, prior)));
        return text.toString();
    }

    private static double tuned(Map<String, Double> textbook) {
        return Math.min(
                requireNonNull(textbook.get(TextbookRules.TUNED_CUT_OFF)),
                requireNonNull(textbook.get(TextbookRules.TUNED_TIKHONOV)));
    }

    private static Contest run(Trial trial) {
        Map<String, Double> textbook = TextbookRules.errors(trial);
        Map<String, Outcome> byPrior = new LinkedHashMap<>();
        Map<String, Double> ratios = new LinkedHashMap<>();
        for (String prior : PRIORS) {
            Outcome outcome = Outcome.of(trial, prior, textbook);
            byPrior.put(prior, outcome);
            ratios.put("Farside, `--prior " + prior + "`", outcome.ratio());
        }
        ratios.put("Total variation, tuned on the truth", TotalVariation.tunedError(trial) / tuned(textbook));
        textbook.forEach((rule, error) -> ratios.put(rule, error / tuned(textbook)));
        String shape =
                Arrays.stream(trial.cells().shape()).mapToObj(Integer::toString).collect(Collectors.joining("×"));
        return new Contest(trial.problem(), shape + " samples", trial.family().label(), byPrior, ratios);
    }

    private static String byKind(List<Contest> contests, String prior) {
        Function<Contest, Outcome> outcome =
                contest -> requireNonNull(contest.byPrior().get(prior));
        return Table.head(
                        "`--prior " + prior + "`, by kind",
                        "Geometric mean",
                        "Median",
                        "Worst",
                        "Truth within the 95 % band",
                        "At the hottest 2 %",
                        "At the steepest 2 %",
                        "Band over error")
                + Table.rows(
                        contests,
                        List.of(contest -> "all", Contest::problem, Contest::shape, Contest::family),
                        group -> figures(group.stream().map(outcome).toList()))
                + "\nWarnings, on input that suits its settings: "
                + contests.stream()
                        .flatMap(contest -> outcome.apply(contest).warnings().stream())
                        .collect(Collectors.groupingBy(Warning::code, TreeMap::new, Collectors.counting()))
                + "\n";
    }

    private static List<String> figures(List<Outcome> group) {
        return List.of(
                Table.geometricMean(group, Outcome::ratio),
                Table.median(group, Outcome::ratio),
                Table.worst(group, Outcome::ratio),
                percent(group, Outcome::held),
                percent(group, Outcome::hottest),
                percent(group, Outcome::steepest),
                Table.median(group, Outcome::width));
    }
}
