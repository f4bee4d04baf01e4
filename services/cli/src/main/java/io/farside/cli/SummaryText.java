package io.farside.cli;

import io.farside.solver.HistorySummary;
import io.farside.solver.Summary;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.HistoryResult;
import io.farside.solver.internal.engine.Result;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The part of a summary that a person wants at a glance. */
final class SummaryText {
    private SummaryText() {}

    static List<String> lines(Result result) {
        if (result instanceof FieldResult field) {
            Summary summary = field.summary();
            return List.of(
                    line(
                            "method       %s (cut-off %.3g rad/m, %d steps)",
                            summary.method(), summary.cutoff(), summary.steps()),
                    line("noise        %.3g in the data, with a misfit of %.3g", summary.noise(), summary.misfit()),
                    line("resolution   %.3g m", summary.resolution()),
                    line("uncertainty  %.3g rms in the result", summary.uncertainty()));
        }
        HistorySummary summary =
                ((HistoryResult) result).revised().orElseThrow().summary();
        return List.of(
                "noise        "
                        + summary.inputs().stream()
                                .map(input -> line("%.3g in %s", input.noise(), input.name()))
                                .collect(Collectors.joining(", ")),
                line("resolution   %.3g s", summary.resolution()),
                line("uncertainty  %.3g rms in the surface temperature", summary.uncertainty()));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is Error Prone's own, and no dependency.
    private static String line(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
