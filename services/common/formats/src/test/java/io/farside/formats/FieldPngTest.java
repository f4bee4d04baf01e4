package io.farside.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class FieldPngTest {
    private static final int LOWEST = 0xFF440154;
    private static final int HIGHEST = 0xFFFDE725;

    private static BufferedImage draw(Field field) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        FieldPng.write(field, out);
        return ImageIO.read(new ByteArrayInputStream(out.toByteArray()));
    }

    @Test
    void aVolumeShowsItsMiddleSliceWithTheFirstRowOnTop() throws IOException {
        BufferedImage image = draw(Field.ofShape(new double[] {9, 9, 9, 9, 1, 2, Double.NaN, 3, 0, 0, 0, 0}, 3, 2, 2));
        assertThat(image.getRGB(0, 0)).isEqualTo(LOWEST);
        assertThat(image.getRGB(639, 639)).isEqualTo(HIGHEST);
        assertThat(image.getRGB(0, 639) >>> 24).isZero();
    }

    @Test
    void aRampIsALineThatRises() throws IOException {
        BufferedImage image = draw(Field.ofShape(new double[] {0, 1, 2}, 3));
        assertThat(image.getRGB(8, 311) >>> 24).isEqualTo(255);
        assertThat(image.getRGB(631, 8) >>> 24).isEqualTo(255);
        assertThat(image.getRGB(8, 8) >>> 24).isZero();
    }

    @Test
    void sensorsAreDotsAtTheirPositions() throws IOException {
        BufferedImage image = draw(new Field(new Layout.Points(2, new double[] {0, 0, 2, 1}), new double[] {5, -5}));
        assertThat(image.getRGB(8, 8)).isEqualTo(HIGHEST);
        assertThat(image.getRGB(631, 311)).isEqualTo(LOWEST);
    }
}
