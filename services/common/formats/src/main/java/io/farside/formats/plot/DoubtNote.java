package io.farside.formats.plot;

import io.farside.solver.internal.engine.Budget;
import java.util.ArrayList;
import java.util.List;

/** The lines below a picture that say what its uncertainty leaves out, or else what most of it comes from. */
record DoubtNote(List<String> lines) {
    private static final int MARGIN = 20;
    private static final int LINE_HEIGHT = 20;

    /** Broken into lines for a picture of this width. */
    static DoubtNote of(Budget budget, String unit, int width) {
        List<String> lines = new ArrayList<>();
        String line = "";
        for (String word : text(budget, unit).split(" ", -1)) {
            String longer = line.isEmpty() ? word : line + " " + word;
            if (Typeface.outline(longer, Canvas.SMALL).getBounds2D().getMaxX() > width - 2 * MARGIN) {
                lines.add(line);
                line = word;
            } else {
                line = longer;
            }
        }
        lines.add(line);
        return new DoubtNote(lines);
    }

    private static String text(Budget budget, String unit) {
        if (budget.exact().isEmpty()) {
            // Only a result of release 0.1.0 has no budget.
            return budget.advice().orElse("The uncertainty takes every constant as exact.");
        }
        String typical = budget.typical()
                .map(uncertainty ->
                        " With typical doubts it would be " + Plot.brief(uncertainty) + " " + unit + " rms.")
                .orElse("");
        return "The uncertainty takes as exact: " + String.join(", ", budget.exact()) + "." + typical
                + " To add doubts, set doubt to typical, or write VALUE±SD.";
    }

    /** A blank picture of this size, with the note added below it. */
    Canvas below(int width, int height) {
        Canvas canvas = new Canvas(width, height + LINE_HEIGHT * lines.size());
        for (int line = 0; line < lines.size(); line++) {
            canvas.text(lines.get(line), MARGIN, height + LINE_HEIGHT * (line + 0.5), 0, Canvas.SMALL, Canvas.INK);
        }
        return canvas;
    }
}
