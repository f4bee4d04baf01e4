package io.farside.formats.plot;

import io.farside.solver.Readings;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.internal.engine.Budget;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Draws a hidden surface's history as PNG: the readings, and below them what was recovered, with its band. */
public final class HistoryPlot {
    private static final int WIDTH = 1200;
    private static final int HEIGHT = 320;
    private static final int[] COLOURS = {LinePanel.BLUE, LinePanel.ORANGE, 0x17753F, 0x822681, Canvas.MUTED};

    private final Canvas canvas;
    private final double[] elapsed;
    private final String timeTitle;
    private int rows;

    private HistoryPlot(SurfaceHistory history, Budget budget) {
        double[] times = history.times();
        double span = times[times.length - 1] - times[0];
        int seconds = span > 4 * 86_400 ? 86_400 : span > 7200 ? 3600 : 1;
        canvas = DoubtNote.of(budget, "data units", WIDTH)
                .below(WIDTH, HEIGHT * (history.flux().isPresent() ? 3 : 2));
        elapsed = Arrays.stream(times).map(time -> (time - times[0]) / seconds).toArray();
        timeTitle = "time since the first row (" + (seconds == 1 ? "s" : seconds == 3600 ? "h" : "days") + ")";
    }

    /** Flushes {@code out} and leaves it open. */
    public static void write(SurfaceHistory history, Budget budget, Readings readings, OutputStream out)
            throws IOException {
        HistoryPlot plot = new HistoryPlot(history, budget);
        double[][] sensors = readings.values().toArray(double[][]::new);
        LinePanel measured = plot.row("Measured (data units)", sensors);
        for (int sensor = sensors.length - 1; sensor >= 0; sensor--) {
            measured.line(sensors[sensor], COLOURS[sensor % COLOURS.length]);
            measured.key(history.summary().inputs().get(sensor).name(), COLOURS[sensor % COLOURS.length]);
        }
        plot.curve("Hidden surface, ±2 sd (data units)", history.temperature());
        history.flux().ifPresent(flux -> plot.curve("Heat flux into the body, ±2 sd (W/m²)", flux));
        plot.canvas.writePng(out);
    }

    private void curve(String title, SurfaceHistory.Curve curve) {
        double[] lower = LinePanel.shifted(curve.values(), -2, curve.deviations());
        double[] upper = LinePanel.shifted(curve.values(), 2, curve.deviations());
        LinePanel panel = row(title, lower, upper);
        panel.band(lower, upper);
        panel.line(curve.values(), LinePanel.BLUE);
    }

    private LinePanel row(String title, double[]... values) {
        int top = HEIGHT * rows++;
        canvas.text(title, 84, top + 34, 0, 16, Canvas.INK);
        Axes axes = new Axes(
                new Rectangle2D.Double(84, top + 50, WIDTH - 120, HEIGHT - 100),
                Span.of(false, elapsed),
                Span.of(false, values).widened(0.05),
                false);
        axes.draw(canvas, timeTitle, "");
        return new LinePanel(canvas, axes, elapsed);
    }
}
