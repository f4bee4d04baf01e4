package io.farside.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.formats.field.Arrangement;
import io.farside.formats.field.ArrayForm;
import io.farside.formats.plot.Plot;
import io.farside.formats.plot.Sketch;
import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlotTest {
    private static final int LOWEST = 0xFF440154;
    private static final int HIGHEST = 0xFFFDE725;
    private static final int BLANK = 0xFFFFFFFF;
    private static final Arrangement MATRIX = new Arrangement(new ArrayForm(new int[] {2, 2}, false), "value");

    /** The panel's field lies in x from 84 to 394, and y from 50 to 360. */
    private static BufferedImage draw(Field field, Arrangement arrangement, Map<String, String> options)
            throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new Plot("cauchy", options, arrangement, "°C").write("Field", field, out);
        return ImageIO.read(new ByteArrayInputStream(out.toByteArray()));
    }

    @Test
    void aVolumeShowsItsMiddleSliceAsAMatrixIsPrintedOrAsAMapLies() throws IOException {
        Field volume = Field.ofShape(new double[] {9, 9, 9, 9, 1, 2, Double.NaN, 3, 0, 0, 0, 0}, 3, 2, 2);

        BufferedImage matrix = draw(volume, MATRIX, Map.of());
        assertThat(matrix.getRGB(100, 70)).isEqualTo(LOWEST);
        assertThat(matrix.getRGB(380, 340)).isEqualTo(HIGHEST);
        assertThat(matrix.getRGB(100, 340)).isEqualTo(BLANK);
        assertThat(draw(volume, Texts.STANDARD, Map.of()).getRGB(100, 340)).isEqualTo(LOWEST);
    }

    @Test
    void aPipeIsARingThatRunsClockwiseFromTheTop() throws IOException {
        BufferedImage ring = draw(Field.ofShape(new double[] {0, 2, 1, 1}, 4), MATRIX, Map.of("outerRadius", "1"));

        assertThat(ring.getRGB(239, 70)).isEqualTo(LOWEST);
        assertThat(ring.getRGB(375, 205)).isEqualTo(HIGHEST);
        assertThat(ring.getRGB(239, 205)).isEqualTo(BLANK);
    }

    @Test
    void aRampIsALineThatRises() throws IOException {
        BufferedImage line = draw(Field.ofShape(new double[] {0, 1, 2}, 3), MATRIX, Map.of());

        assertThat(new Color(line.getRGB(176, 275)).getRed()).isLessThan(128);
        assertThat(new Color(line.getRGB(176, 135)).getRed()).isGreaterThan(200);
    }

    @Test
    void sensorsAreDotsAtTheirPositions() throws IOException {
        BufferedImage dots = draw(
                new Field(new Layout.Points(2, new double[] {0, 0, 2, 2}), new double[] {5, -5}),
                Texts.STANDARD,
                Map.of());

        assertThat(dots.getRGB(98, 346)).isEqualTo(HIGHEST);
        assertThat(dots.getRGB(380, 64)).isEqualTo(LOWEST);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-310, -7, 1e300})
    void aFlatFieldOfAnySizeHasTheMiddleColour(double value) throws IOException {
        Field flat = Field.ofShape(new double[] {value, value, value, value}, 2, 2);

        assertThat(draw(flat, MATRIX, Map.of()).getRGB(100, 70)).isEqualTo(0xFF21918C);
    }

    @Test
    void aSketchKeepsEachSampleAtItsPlace() {
        Layout.Grid grid =
                new Layout.Grid(List.of(new Layout.Axis(1, 1, 0), new Layout.Axis(3, 2, 10), new Layout.Axis(5, 1, 0)));
        double[] values = IntStream.range(0, 15).asDoubleStream().toArray();

        Sketch placed = Sketch.of(Field.ofShape(values, 1, 3, 5), 9).placedLike(grid, Map.of());

        assertThat(placed.coordinates()).containsExactly(new double[] {0, 2, 4}, new double[] {10, 12, 14});
        assertThat(placed.values()).containsExactly(0, 2, 4, 5, 7, 9, 10, 12, 14);
    }
}
