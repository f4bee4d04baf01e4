package io.farside.formats.plot;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Curves and bands over a common axis. A value that the axes cannot show leaves a gap. */
final class LinePanel {
    static final int BLUE = 0x1F6FD0;
    static final int ORANGE = 0xC2570C;

    private static final int BAND = 0xC9DDF5;

    private final Canvas canvas;
    private final Axes axes;
    private final double[] x;
    private final int[] order;
    private double keyEnd;

    LinePanel(Canvas canvas, Axes axes, double[] x) {
        this.canvas = canvas;
        this.axes = axes;
        this.x = x;
        this.keyEnd = axes.box().getMaxX();
        this.order = IntStream.range(0, x.length)
                .filter(sample -> axes.across().shows(x[sample]))
                .boxed()
                .sorted(Comparator.comparingDouble(sample -> x[sample]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    static double[] shifted(double[] values, int times, double[] deviations) {
        return IntStream.range(0, values.length)
                .mapToDouble(sample -> values[sample] + times * deviations[sample])
                .toArray();
    }

    void line(double[] y, int colour) {
        Path2D path = new Path2D.Double();
        boolean drawing = false;
        for (int sample : order) {
            boolean shown = axes.up().shows(y[sample]);
            if (shown) {
                double down = Math.max(axes.box().getY(), Math.min(axes.box().getMaxY(), axes.y(y[sample])));
                if (!drawing) {
                    path.moveTo(axes.x(x[sample]), down);
                }
                path.lineTo(axes.x(x[sample]), down);
            }
            drawing = shown;
        }
        canvas.stroke(path, colour, 1.8f);
    }

    void band(double[] lower, double[] upper) {
        for (int index = 1; index < order.length; index++) {
            int from = order[index - 1];
            int to = order[index];
            if (Double.isFinite(lower[from] + lower[to] + upper[from] + upper[to])) {
                Path2D strip = new Path2D.Double();
                strip.moveTo(axes.x(x[from]), axes.y(lower[from]));
                strip.lineTo(axes.x(x[to]), axes.y(lower[to]));
                strip.lineTo(axes.x(x[to]), axes.y(upper[to]));
                strip.lineTo(axes.x(x[from]), axes.y(upper[from]));
                canvas.block(strip, BAND);
            }
        }
    }

    /** A vertical rule, if the axis reaches that far. */
    void mark(double at, String name) {
        if (at >= axes.across().low() && at <= axes.across().high()) {
            Rectangle2D box = axes.box();
            canvas.stroke(new Line2D.Double(axes.x(at), box.getY(), axes.x(at), box.getMaxY()), Canvas.INK, 1);
            canvas.text(name, axes.x(at) + 6, box.getY() + 14, 0, Canvas.SMALL, Canvas.INK);
        }
    }

    /** Names a colour above the axes, from right to left. */
    void key(String name, int colour) {
        keyEnd -= 16 + canvas.text(name, keyEnd, axes.box().getY() - 16, 1, Canvas.SMALL, colour);
    }
}
