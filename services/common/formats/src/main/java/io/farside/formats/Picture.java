package io.farside.formats;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Pixels on a perceptual colour scale. It sets them itself, as Java 2D's drawing wants fonts and a display. */
final class Picture {
    /** Viridis (van der Walt and Smith, CC0) at nine even steps. */
    private static final int[] VIRIDIS = {
        0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725
    };

    private static final int LEVELS = 255;
    private static final int TRANSPARENT = 0;

    private final BufferedImage image;

    Picture(int width, int height) {
        image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, palette());
    }

    /** {@code level} runs from 0 to 1. NaN and places outside the picture are left as they are. */
    void set(int x, int y, double level) {
        if (!Double.isNaN(level) && x >= 0 && y >= 0 && x < image.getWidth() && y < image.getHeight()) {
            image.getRaster().setSample(x, y, 0, 1 + (int) Math.round(level * (LEVELS - 1)));
        }
    }

    void dot(int x, int y, int radius, double level) {
        for (int down = -radius; down <= radius; down++) {
            for (int across = -radius; across <= radius; across++) {
                if (down * down + across * across <= radius * radius) {
                    set(x + across, y + down, level);
                }
            }
        }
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

    private static IndexColorModel palette() {
        byte[] channels = new byte[3 * (LEVELS + 1)];
        for (int level = 0; level < LEVELS; level++) {
            double position = level * (VIRIDIS.length - 1.0) / (LEVELS - 1);
            int below = Math.min((int) position, VIRIDIS.length - 2);
            for (int channel = 0; channel < 3; channel++) {
                int from = (VIRIDIS[below] >> (16 - 8 * channel)) & 0xFF;
                int to = (VIRIDIS[below + 1] >> (16 - 8 * channel)) & 0xFF;
                channels[3 * (level + 1) + channel] = (byte) Math.round(from + (position - below) * (to - from));
            }
        }
        return new IndexColorModel(8, LEVELS + 1, channels, 0, false, TRANSPARENT);
    }
}
