package io.farside.formats.plot;

import static java.util.Objects.requireNonNull;

import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/** Text as outlines from a bundled font, because a server often has no fonts and no library to draw them. */
final class Typeface {
    private static final TrueTypeFont FONT = load();

    private Typeface() {}

    /** Starts at the origin, on the baseline, with y downwards. */
    static synchronized Path2D outline(String text, double size) {
        try {
            double scale = size / FONT.getUnitsPerEm();
            Path2D outline = new Path2D.Double();
            double advance = 0;
            for (int character : text.codePoints().toArray()) {
                int glyph = FONT.getUnicodeCmapLookup().getGlyphId(character);
                AffineTransform placed = new AffineTransform(scale, 0, 0, -scale, advance, 0);
                outline.append(FONT.getGlyph().getGlyph(glyph).getPath().getPathIterator(placed), false);
                advance += scale * FONT.getAdvanceWidth(glyph);
            }
            return outline;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static TrueTypeFont load() {
        try (InputStream file = requireNonNull(Typeface.class.getResourceAsStream("plot-font.ttf"))) {
            return new TTFParser().parse(new RandomAccessReadBuffer(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
