package io.farside.formats.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A white picture to draw shapes and text on. It needs no display. */
final class Canvas {
    static {
        // Java would otherwise try to reach whatever DISPLAY names.
        System.getProperties().putIfAbsent("java.awt.headless", "true");
    }

    static final int INK = 0x1B2430;
    static final int MUTED = 0x5B6675;
    static final int RULE = 0xE1E5EB;
    static final double SMALL = 13;

    private final BufferedImage image;
    private final Graphics2D graphics;

    Canvas(int width, int height) {
        image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        graphics = image.createGraphics();
        block(new Rectangle2D.Double(0, 0, width, height), 0xFFFFFF);
    }

    /** With hard edges, so that neighbours leave no seam. */
    void block(Shape shape, int colour) {
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
        graphics.setColor(new Color(colour));
        graphics.fill(shape);
    }

    void fill(Shape shape, int colour) {
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setColor(new Color(colour));
        graphics.fill(shape);
    }

    void stroke(Shape shape, int colour, float width) {
        fill(new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND).createStrokedShape(shape), colour);
    }

    void dot(double x, double y, double radius, int colour) {
        fill(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius), colour);
    }

    /** {@code anchor} is the share of the text that lies before x. Returns the text's width. */
    double text(String text, double x, double y, double anchor, double size, int colour) {
        Path2D outline = Typeface.outline(text, size);
        double width = outline.getBounds2D().getMaxX();
        outline.transform(AffineTransform.getTranslateInstance(x - anchor * width, y));
        fill(outline, colour);
        return width;
    }

    /** Reads upwards, centred on y. */
    void upright(String text, double x, double y) {
        graphics.rotate(-Math.PI / 2, x, y);
        text(text, x, y, 0.5, SMALL, MUTED);
        graphics.setTransform(new AffineTransform());
    }

    void writePng(OutputStream out) throws IOException {
        // ImageIO's own choice of stream would go through a temporary file.
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            if (!ImageIO.write(image, "png", stream)) {
                throw new IOException("this Java has no PNG writer");
            }
        }
        out.flush();
    }
}
