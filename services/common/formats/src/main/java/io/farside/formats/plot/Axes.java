package io.farside.formats.plot;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.Arrays;

/** A rectangle of a picture in which two spans are drawn. */
record Axes(Rectangle2D box, Span across, Span up, boolean downwards) {
    /** The factor from metres to a unit that suits a body's size, and that unit. */
    record Length(double factor, String unit) {
        static Length of(Sketch sketch) {
            if (!sketch.inMetres()) {
                return new Length(1, "samples");
            }
            double size = sketch.coordinates().stream()
                    .map(along -> Span.of(false, along))
                    .mapToDouble(span -> span.high() - span.low())
                    .max()
                    .orElseThrow();
            return size < 1e-3
                    ? new Length(1e6, "µm")
                    : size < 1 ? new Length(1e3, "mm") : size < 5e3 ? new Length(1, "m") : new Length(1e-3, "km");
        }

        double[] convert(double[] metres) {
            return Arrays.stream(metres).map(value -> value * factor).toArray();
        }

        String title(String axis) {
            return axis + " (" + unit + ")";
        }
    }

    double x(double value) {
        return box.getX() + box.getWidth() * across.fraction(value);
    }

    double y(double value) {
        return box.getY() + box.getHeight() * (downwards ? up.fraction(value) : 1 - up.fraction(value));
    }

    /** The grid, which whatever is drawn next covers, and the labels around it. */
    void draw(Canvas canvas, String acrossTitle, String upTitle) {
        double free = 0;
        for (BigDecimal tick : across.ticks()) {
            double x = x(tick.doubleValue());
            canvas.stroke(new Line2D.Double(x, box.getY(), x, box.getMaxY() + 4), Canvas.RULE, 1);
            if (x >= free) {
                free = x + 6 + canvas.text(Span.label(tick), x, box.getMaxY() + 19, 0.5, Canvas.SMALL, Canvas.MUTED);
            }
        }
        double widest = 0;
        for (BigDecimal tick : up.ticks()) {
            double y = y(tick.doubleValue());
            canvas.stroke(new Line2D.Double(box.getX() - 4, y, box.getMaxX(), y), Canvas.RULE, 1);
            widest = Math.max(
                    widest, canvas.text(Span.label(tick), box.getX() - 8, y + 4, 1, Canvas.SMALL, Canvas.MUTED));
        }
        canvas.text(acrossTitle, box.getCenterX(), box.getMaxY() + 39, 0.5, Canvas.SMALL, Canvas.MUTED);
        canvas.upright(upTitle, box.getX() - widest - 18, box.getCenterY());
    }
}
