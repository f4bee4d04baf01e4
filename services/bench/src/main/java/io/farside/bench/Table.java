package io.farside.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Markdown tables of trials, and the figures in them. */
final class Table {
    private Table() {}

    static String head(String... columns) {
        return row(List.of(columns)) + "|---".repeat(columns.length) + "|\n";
    }

    static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    /** A row for each group, under each way of grouping the trials. */
    static <T> String rows(List<T> trials, List<Function<T, String>> kinds, Function<List<T>, List<String>> figures) {
        StringBuilder rows = new StringBuilder();
        for (Function<T, String> kind : kinds) {
            trials.stream()
                    .collect(Collectors.groupingBy(kind, LinkedHashMap::new, Collectors.toList()))
                    .forEach((name, group) ->
                            rows.append("| ").append(name).append(' ').append(row(figures.apply(group))));
        }
        return rows.toString();
    }

    static <T> String geometricMean(List<T> trials, ToDoubleFunction<T> figure) {
        double mean =
                trials.stream().mapToDouble(figure).map(Math::log).average().orElseThrow();
        return String.format(Locale.ROOT, "%.2f", Math.exp(mean));
    }

    static <T> String median(List<T> trials, ToDoubleFunction<T> figure) {
        return String.format(
                Locale.ROOT,
                "%.2f",
                trials.stream().mapToDouble(figure).sorted().toArray()[trials.size() / 2]);
    }

    static <T> String worst(List<T> trials, ToDoubleFunction<T> figure) {
        return String.format(
                Locale.ROOT, "%.3g", trials.stream().mapToDouble(figure).max().orElseThrow());
    }
}
