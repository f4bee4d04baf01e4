package io.farside.bench;

import io.farside.solver.Solution;
import io.farside.solver.Solver;
import io.farside.solver.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints the tables of docs/accuracy.md: each rule's error over that of the better rule tuned on the truth. */
final class Accuracy {
    static final String FARSIDE = "Farside";

    private static final int[][] SHAPES = {{160}, {48, 64}, {16, 18, 20}, {16}};
    private static final double[] NOISE_LEVELS = {1e-3, 1e-2, 5e-2};

    /** @param covered the share of positions at which Farside's 95 % band holds the truth */
    record Outcome(
            String problem,
            String shape,
            String family,
            Map<String, Double> ratios,
            double covered,
            List<Warning> warnings) {
        double ratio(String rule) {
            return Objects.requireNonNull(ratios.get(rule));
        }
    }

    private Accuracy() {}

    public static void main(String[] arguments) {
        long seed = arguments.length > 0 ? Long.parseLong(arguments[0]) : 1;
        for (boolean heldOut : new boolean[] {true, false}) {
            System.out.printf("%n%s%n%n", heldOut ? "Held-out families" : "Development families");
            print(heldOut, new Random(seed));
        }
        System.out.printf("%nSideways heat%n%n%s", SidewaysAccuracy.table(seed));
        System.out.printf("%nRigs that differ from what is stated%n%n%s", DoubtAccuracy.table(seed));
    }

    private static void print(boolean heldOut, Random seeds) {
        List<Family> families = Arrays.stream(Family.values())
                .filter(family -> family.isHeldOut() == heldOut)
                .toList();
        List<Supplier<Trial>> trials = new ArrayList<>();
        for (String problem : List.of("backward-heat", "cauchy", "wave")) {
            for (int[] shape : SHAPES) {
                for (Family family : families) {
                    for (double level : NOISE_LEVELS) {
                        long seed = seeds.nextLong();
                        trials.add(() -> Trial.draw(problem, family, shape, level, new Random(seed)));
                    }
                }
            }
        }
        List<Outcome> outcomes =
                trials.parallelStream().map(trial -> run(trial.get())).toList();
        System.out.printf(
                "| Rule, on %d trials | Geometric mean | Median | Worst |%n|---|---|---|---|%n", outcomes.size());
        outcomes.get(0).ratios().keySet().forEach(rule -> System.out.println(row(rule, outcomes, rule)));
        System.out.printf(
                "%n| Farside, by kind | Geometric mean | Median | Worst | Truth within the 95 %% band |%n|---|---|---|---|---|%n");
        for (Function<Outcome, String> kind : List.<Function<Outcome, String>>of(
                outcome -> "all", Outcome::problem, Outcome::shape, Outcome::family)) {
            outcomes.stream()
                    .collect(Collectors.groupingBy(kind, LinkedHashMap::new, Collectors.toList()))
                    .forEach((name, group) -> System.out.printf(
                            "%s %s |%n", row(name, group, FARSIDE), SidewaysAccuracy.percent(group, Outcome::covered)));
        }
        System.out.printf(
                "%nWarnings, on input that suits its settings: %s%n",
                outcomes.stream()
                        .flatMap(outcome -> outcome.warnings().stream())
                        .collect(Collectors.groupingBy(Warning::code, TreeMap::new, Collectors.counting())));
    }

    static Outcome run(Trial trial) {
        Solution solution = Solver.of(trial.settings()).solve(trial.inputs());
        double[] field = solution.field().values();
        double[] deviations = solution.standardDeviation().values();
        Map<String, Double> textbook = TextbookRules.errors(trial);
        double tuned = Math.min(
                Objects.requireNonNull(textbook.get(TextbookRules.TUNED_CUT_OFF)),
                Objects.requireNonNull(textbook.get(TextbookRules.TUNED_TIKHONOV)));
        Map<String, Double> ratios = new LinkedHashMap<>(Map.of(FARSIDE, trial.error(field) / tuned));
        textbook.forEach((rule, error) -> ratios.put(rule, error / tuned));
        return new Outcome(
                trial.settings().problem(),
                Arrays.stream(trial.cells().shape()).mapToObj(Integer::toString).collect(Collectors.joining("×"))
                        + " samples",
                trial.family().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                ratios,
                IntStream.range(0, field.length)
                        .mapToDouble(i -> Math.abs(field[i] - trial.truth()[i]) <= 1.96 * deviations[i] ? 1 : 0)
                        .average()
                        .orElseThrow(),
                solution.summary().warnings());
    }

    private static String row(String name, List<Outcome> outcomes, String rule) {
        double[] ratios = outcomes.stream()
                .mapToDouble(outcome -> outcome.ratio(rule))
                .sorted()
                .toArray();
        return String.format(
                Locale.ROOT,
                "| %s | %.2f | %.2f | %.3g |",
                name,
                Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow()),
                ratios[ratios.length / 2],
                ratios[ratios.length - 1]);
    }
}
