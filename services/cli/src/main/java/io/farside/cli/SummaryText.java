package io.farside.cli;

import io.farside.solver.Summary;
import java.util.List;
import java.util.Locale;

/** The part of a summary that a person wants at a glance. */
final class SummaryText {
    private SummaryText() {}

    static List<String> lines(Summary summary) {
        return List.of(
                String.format(
                        Locale.ROOT,
                        "method       %s (cut-off %.3g rad/m, %d steps)",
                        summary.method(),
                        summary.cutoff(),
                        summary.steps()),
                String.format(
                        Locale.ROOT,
                        "noise        %.3g in the data, with a misfit of %.3g",
                        summary.noise(),
                        summary.misfit()),
                String.format(Locale.ROOT, "resolution   %.3g m", summary.resolution()),
                String.format(Locale.ROOT, "uncertainty  %.3g rms in the result", summary.uncertainty()));
    }
}
