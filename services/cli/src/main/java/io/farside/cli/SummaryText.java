package io.farside.cli;

import io.farside.solver.HistorySummary;
import io.farside.solver.Summary;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.HistoryResult;
import io.farside.solver.internal.engine.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The part of a summary that a person wants at a glance. */
final class SummaryText {
    private static final String INDENT = " ".repeat(13);
    private static final int MOST_SHARES = 4; // What fits a line. The summary file has all

    private SummaryText() {}

    static List<String> lines(Result result) {
        List<String> lines = new ArrayList<>(
                result instanceof FieldResult field
                        ? lines(field.summary())
                        : lines(((HistoryResult) result).revised().orElseThrow().summary()));
        Budget budget = result.budget();
        if (!budget.exact().isEmpty()) {
            lines.add(INDENT + "taking as exact: " + String.join(", ", budget.exact()));
            budget.typical()
                    .ifPresent(typical -> lines.add(line(
                            INDENT + "%.3g with typical doubts, which --doubt typical adds to the band", typical)));
        }
        lines.add("budget       " + shares(budget.shares()));
        budget.advice().ifPresent(advice -> lines.add(INDENT + advice));
        if (!budget.fluxShares().isEmpty()) {
            lines.add("flux budget  " + shares(budget.fluxShares()) + " (W/m2)");
        }
        for (Budget.Known known : budget.constants()) {
            if (known.refined() || !known.confounded().isEmpty()) {
                String apart = known.confounded().isEmpty()
                        ? ""
                        : "; the data cannot tell it apart from " + String.join(", ", known.confounded());
                lines.add(line("refined      %s %.4g +- %.2g%s", known.name(), known.value(), known.sd(), apart));
            }
        }
        return lines;
    }

    private static List<String> lines(Summary summary) {
        return List.of(
                line(
                        "method       %s (cut-off %.3g rad/m, %d steps)",
                        summary.method(), summary.cutoff(), summary.steps()),
                line("prior        %s", summary.prior()),
                line("noise        %.3g in the data, with a misfit of %.3g", summary.noise(), summary.misfit()),
                line("resolution   %.3g m", summary.resolution()),
                line("uncertainty  %.3g rms in the result", summary.uncertainty()));
    }

    private static List<String> lines(HistorySummary summary) {
        return List.of(
                "noise        "
                        + summary.inputs().stream()
                                .map(input -> line("%.3g in %s", input.noise(), input.name()))
                                .collect(Collectors.joining(", ")),
                line("resolution   %.3g s", summary.resolution()),
                line("uncertainty  %.3g rms in the surface temperature", summary.uncertainty()));
    }

    private static String shares(List<Budget.Share> shares) {
        return shares.stream()
                .limit(MOST_SHARES)
                .map(share -> line("%s %.3g", share.source(), share.uncertainty()))
                .collect(Collectors.joining(", "));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is Error Prone's own, and no dependency.
    private static String line(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
