package io.farside.formats.plot;

import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;

/** Values as viridis (van der Walt and Smith, CC0), whose lightness rises evenly. */
record ColourScale(Span span) {
    private static final int[] STOPS = {
        0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725
    };
    private static final int BAR_WIDTH = 12;

    int colour(double value) {
        return at(span.fraction(value));
    }

    void drawBar(Canvas canvas, Rectangle2D beside) {
        double left = beside.getMaxX() + 12;
        for (int row = 0; row < beside.getHeight(); row++) {
            canvas.block(
                    new Rectangle2D.Double(left, beside.getY() + row, BAR_WIDTH, 1), at(1 - row / beside.getHeight()));
        }
        for (BigDecimal tick : span.ticks()) {
            double y = beside.getMaxY() - beside.getHeight() * span.fraction(tick.doubleValue());
            canvas.text(Span.label(tick), left + BAR_WIDTH + 6, y + 4, 0, Canvas.SMALL, Canvas.MUTED);
        }
    }

    private static int at(double fraction) {
        double position = Math.max(0, Math.min(1, fraction)) * (STOPS.length - 1);
        int below = Math.min((int) position, STOPS.length - 2);
        int colour = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = (STOPS[below] >> shift) & 0xFF;
            int to = (STOPS[below + 1] >> shift) & 0xFF;
            colour |= (int) Math.round(from + (position - below) * (to - from)) << shift;
        }
        return colour;
    }
}
