package io.farside.formats.plot;

import java.awt.geom.Arc2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A field in colour: a heat map, dots for scattered sensors, or a ring. Of a volume it draws the middle slice. */
final class MapPanel {
    private static final double MOST_STRETCH = 3;
    private static final double BORE = 0.62;

    private MapPanel() {}

    static void map(Canvas canvas, Rectangle2D room, Sketch sketch, boolean downwards) {
        Axes.Length length = Axes.Length.of(sketch);
        double[] x = length.convert(sketch.coordinates().get(0));
        double[] y = length.convert(sketch.coordinates().get(1));
        Span across = Span.of(false, x).widened(sketch.scattered() ? 0.05 : 0.5 / Math.max(1, x.length - 1));
        Span up = Span.of(false, y).widened(sketch.scattered() ? 0.05 : 0.5 / Math.max(1, y.length - 1));
        Axes axes =
                new Axes(fitted(room, (up.high() - up.low()) / (across.high() - across.low())), across, up, downwards);
        axes.draw(canvas, length.title("x") + sliceNote(sketch, length), length.title("y"));
        double[] values = middleSlice(sketch);
        ColourScale scale = new ColourScale(Span.of(false, values));
        double width = axes.box().getWidth() / x.length;
        double height = axes.box().getHeight() / y.length;
        double radius = Math.max(1.5, Math.min(6, room.getHeight() / Math.sqrt(values.length) / 2));
        for (int sample = 0; sample < values.length; sample++) {
            if (!Double.isFinite(values[sample])) {
                continue;
            }
            int colour = scale.colour(values[sample]);
            if (sketch.scattered()) {
                canvas.dot(axes.x(x[sample]), axes.y(y[sample]), radius, colour);
            } else {
                double left = axes.x(x[sample % x.length]) - width / 2;
                double top = axes.y(y[sample / x.length]) - height / 2;
                canvas.block(new Rectangle2D.Double(left, top, width + 0.01, height + 0.01), colour);
            }
        }
        scale.drawBar(canvas, axes.box());
    }

    /** The first sample is at the top, and the others follow clockwise. */
    static void ring(Canvas canvas, Rectangle2D room, double[] values) {
        double radius = Math.min(room.getWidth(), room.getHeight()) / 2;
        Rectangle2D box =
                new Rectangle2D.Double(room.getCenterX() - radius, room.getCenterY() - radius, 2 * radius, 2 * radius);
        ColourScale scale = new ColourScale(Span.of(false, values));
        double sector = 360.0 / values.length;
        for (int sample = 0; sample < values.length; sample++) {
            if (Double.isFinite(values[sample])) {
                canvas.block(
                        new Arc2D.Double(box, 90 - (sample - 0.5) * sector, -sector - 0.2, Arc2D.PIE),
                        scale.colour(values[sample]));
            }
        }
        canvas.stroke(new Arc2D.Double(box, 0, 360, Arc2D.CHORD), 0xFFFFFF, 2);
        canvas.dot(box.getCenterX(), box.getCenterY(), BORE * radius, 0xFFFFFF);
        for (int degrees = 0; degrees < 360; degrees += 90) {
            double reach = BORE * radius - 22;
            double x = box.getCenterX() + reach * Math.sin(Math.toRadians(degrees));
            double y = box.getCenterY() + 4 - reach * Math.cos(Math.toRadians(degrees));
            canvas.text(degrees + "°", x, y, 0.5, Canvas.SMALL, Canvas.MUTED);
        }
        scale.drawBar(canvas, box);
    }

    /** For scattered sensors, the middle third of the depth. */
    private static double[] middleSlice(Sketch sketch) {
        double[] values = sketch.values();
        if (sketch.coordinates().size() < 3) {
            return values;
        }
        double[] z = sketch.coordinates().get(2);
        if (sketch.scattered()) {
            Span depth = Span.of(false, z);
            double[] distance = Arrays.stream(z)
                    .map(place -> Math.abs(depth.fraction(place) - 0.5))
                    .toArray();
            double furthest = Arrays.stream(distance).sorted().toArray()[z.length / 3];
            return IntStream.range(0, z.length)
                    .mapToDouble(sample -> distance[sample] <= furthest ? values[sample] : Double.NaN)
                    .toArray();
        }
        int size = values.length / z.length;
        return Arrays.copyOfRange(values, z.length / 2 * size, (z.length / 2 + 1) * size);
    }

    private static String sliceNote(Sketch sketch, Axes.Length length) {
        if (sketch.coordinates().size() < 3) {
            return "";
        }
        double[] z = length.convert(sketch.coordinates().get(2));
        return sketch.scattered() ? ", near the middle of z" : ", at z = " + Plot.brief(z[z.length / 2]);
    }

    private static Rectangle2D fitted(Rectangle2D room, double trueAspect) {
        double aspect = Math.max(1 / MOST_STRETCH, Math.min(MOST_STRETCH, trueAspect));
        double width = Math.min(room.getWidth(), room.getHeight() / aspect);
        return new Rectangle2D.Double(room.getX(), room.getY(), width, width * aspect);
    }
}
