package io.farside.formats.plot;

import io.farside.formats.field.Arrangement;
import io.farside.solver.Band;
import io.farside.solver.Field;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.FieldResult;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Draws results as PNG, with axes and units. Places without a value are left blank.
 *
 * @param options those that the result was solved with
 * @param unit of the measured values; empty if it is not known
 */
public record Plot(String problem, Map<String, String> options, Arrangement arrangement, String unit) {
    /** More than a panel has room for. */
    public static final int MOST_SAMPLES = 90_000;

    private static final int WIDTH = 480;
    private static final int HEIGHT = 420;
    private static final String DEVIATION = "Uncertainty, 1 sd";

    /**
     * The data, the result, its uncertainty, and how n* was chosen. Flushes {@code out} and leaves it open.
     *
     * @param measured the input that carries the hidden field, or null if it was not kept
     */
    public void write(FieldResult solution, @Nullable Sketch measured, OutputStream out) throws IOException {
        boolean hasSpectrum = !solution.spectrum().isEmpty();
        Canvas canvas = noted(solution, 3 * WIDTH, hasSpectrum ? 2 * HEIGHT : HEIGHT);
        Field field = solution.field();
        Sketch deviation = Sketch.of(solution.standardDeviation(), MOST_SAMPLES);
        if (measured != null) {
            panel(canvas, 0, "Measured" + in(dataUnit()), measured.placedLike(field.layout(), options), null);
        }
        panel(canvas, 1, "Reconstruction" + in(resultUnit()), Sketch.of(field, MOST_SAMPLES), deviation);
        panel(canvas, 2, DEVIATION + in(resultUnit()), deviation, null);
        if (hasSpectrum) {
            choice(canvas, solution.spectrum(), solution.summary().cutoff());
        }
        canvas.writePng(out);
    }

    /** One field in the result's units. Flushes {@code out} and leaves it open. */
    public void write(String title, Field field, OutputStream out) throws IOException {
        Canvas canvas = new Canvas(WIDTH, HEIGHT);
        panel(canvas, 0, title + in(resultUnit()), Sketch.of(field, MOST_SAMPLES), null);
        canvas.writePng(out);
    }

    /** The uncertainty alone. Flushes {@code out} and leaves it open. */
    public void writeDeviation(FieldResult solution, OutputStream out) throws IOException {
        Canvas canvas = noted(solution, WIDTH, HEIGHT);
        panel(canvas, 0, DEVIATION + in(resultUnit()), Sketch.of(solution.standardDeviation(), MOST_SAMPLES), null);
        canvas.writePng(out);
    }

    private Canvas noted(FieldResult solution, int width, int height) {
        return DoubtNote.of(solution.budget(), resultUnit(), width).below(width, height);
    }

    static String brief(double value) {
        return Span.label(new BigDecimal(value, new MathContext(3)));
    }

    private void panel(Canvas canvas, int column, String title, Sketch sketch, @Nullable Sketch deviation) {
        Rectangle2D room = titled(canvas, column * WIDTH, 0, WIDTH - 170, title);
        if (sketch.coordinates().size() > 1) {
            MapPanel.map(canvas, room, sketch, arrangement.rowsRunDown());
        } else if (options.containsKey("outerRadius") && !sketch.scattered()) {
            MapPanel.ring(canvas, room, sketch.values());
        } else {
            room.setRect(room.getX(), room.getY(), WIDTH - 110, room.getHeight());
            profile(canvas, room, sketch, deviation);
        }
    }

    private static void profile(Canvas canvas, Rectangle2D room, Sketch sketch, @Nullable Sketch deviation) {
        Axes.Length length = Axes.Length.of(sketch);
        double[] x = length.convert(sketch.coordinates().get(0));
        double[] sd = deviation == null ? new double[x.length] : deviation.values();
        double[] lower = LinePanel.shifted(sketch.values(), -2, sd);
        double[] upper = LinePanel.shifted(sketch.values(), 2, sd);
        Axes axes =
                new Axes(room, Span.of(false, x), Span.of(false, lower, upper).widened(0.05), false);
        axes.draw(canvas, length.title("x"), deviation == null ? "" : "with a band of ±2 sd");
        LinePanel panel = new LinePanel(canvas, axes, x);
        panel.band(lower, upper);
        panel.line(sketch.values(), LinePanel.BLUE);
    }

    private void choice(Canvas canvas, List<Band> bands, double cutoff) {
        double[] n = column(bands, Band::wavenumber);
        double[] error = column(bands, Band::estimatedError);
        double[] data = column(bands, Band::data);
        double[] noise = column(bands, Band::noise);
        // Beyond n* the error grows without bound, and would flatten the part that matters.
        double ceiling = 10 * (error.length == 0 ? 0 : error[0]);
        Arrays.setAll(error, band -> error[band] <= ceiling ? error[band] : Double.NaN);
        int width = 3 * WIDTH / 2;
        Span across = Span.of(false, n, new double[] {0, cutoff});
        String mark = Double.isFinite(cutoff) ? "n* = " + brief(cutoff) : "";

        Axes left = new Axes(
                titled(canvas, 0, HEIGHT, width - 120, "Estimated error of a cut-off at n"),
                across,
                Span.of(true, error).widened(0.05),
                false);
        left.draw(canvas, "n (rad/m)", "rms error" + in(resultUnit()));
        LinePanel errors = new LinePanel(canvas, left, n);
        errors.line(error, LinePanel.BLUE);
        errors.mark(cutoff, mark);

        Axes right = new Axes(
                titled(canvas, width, HEIGHT, width - 120, "Spectrum of the data"),
                across,
                Span.of(true, data, noise).widened(0.05),
                false);
        right.draw(canvas, "n (rad/m)", "rms amplitude" + in(dataUnit()));
        LinePanel spectrum = new LinePanel(canvas, right, n);
        spectrum.line(noise, LinePanel.ORANGE);
        spectrum.line(data, LinePanel.BLUE);
        spectrum.mark(cutoff, mark);
        spectrum.key("noise floor", LinePanel.ORANGE);
        spectrum.key("data", LinePanel.BLUE);
    }

    private static Rectangle2D titled(Canvas canvas, int left, int top, int width, String title) {
        canvas.text(title, left + 84, top + 34, 0, 16, Canvas.INK);
        return new Rectangle2D.Double(left + 84, top + 50, width, HEIGHT - 110);
    }

    private static double[] column(List<Band> bands, ToDoubleFunction<Band> value) {
        return bands.stream().mapToDouble(value).toArray();
    }

    private String dataUnit() {
        return unit.isEmpty() ? "data units" : unit;
    }

    private String resultUnit() {
        return Problems.sought(problem, options).unitFor(dataUnit());
    }

    private static String in(String unit) {
        return " (" + unit + ")";
    }
}
