package io.farside.formats;

import static io.farside.formats.Texts.assertRefused;
import static io.farside.formats.Texts.csv;
import static io.farside.formats.Texts.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.farside.formats.field.Arrangement;
import io.farside.formats.field.Companion;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.solver.Field;
import io.farside.solver.Layout;
import io.farside.solver.internal.engine.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static List<Layout.Axis> axes(FieldFile file) {
        return ((Layout.Grid) file.field().layout()).axes();
    }

    @Test
    void descendingRowsWithAGapBecomeAnAscendingGridAndReturnAsGiven() throws IOException {
        String text = "x,y,T\n3.00,1,1.0\n2.50,1,2.0\n2.00,1,3.0\n3.00,-1,4.0\n2.00,-1,6.0\n";
        FieldFile file = read(text);
        assertThat(axes(file)).containsExactly(new Layout.Axis(2, 2, -1), new Layout.Axis(3, 0.5, 2));
        assertThat(file.field().values()).containsExactly(6, Double.NaN, 4, 3, 2, 1);
        assertThat(csv(file)).isEqualTo(text);
    }

    @Test
    void heightAndSdAccompanyTheValues() {
        FieldFile file = read("x,y,Height (ft),sd,nT\n1,0,10,0.2,5\n0,0,20,0.1,4\n");
        assertThat(file.field().values()).containsExactly(4, 5);
        Needs needs = new Needs.Fields(List.of("value"), List.of("sd"), Optional.empty());
        List<String> notes = new ArrayList<>();
        Map<String, Field> inputs = FrameFiles.fields(Map.of("value", file), needs, (name, note) -> notes.add(note));
        assertThat(inputs.get("sd").values()).containsExactly(0.1, 0.2);
        assertThat(notes).singleElement().asString().contains("height is not used");
        assertThat(file.companions().get(Companion.HEIGHT).values())
                .containsExactly(new double[] {6.096, 3.048}, within(1e-12));
        assertThat(read("x (mm),height,T\n0,1,2\n1,1,2\n").notes())
                .singleElement()
                .asString()
                .contains("taken in metres");
        assertRefused("x,height,T\n0,1,\n1,1,\n", "every sample is missing");
        assertRefused("x,height (kg),T\n0,1,2\n1,1,2\n", "line 1", "not a unit of length");
    }

    @ParameterizedTest
    @ValueSource(strings = {"height", "height (ft)"})
    void aUsualMarkAmongHeightsIsMissing(String heading) {
        String text = "x," + heading + ",T\n0,0,2\n1,-9999,2\n";
        FieldFile file = read(text);
        assertThat(file.companions().get(Companion.HEIGHT).values()).containsExactly(0, Double.NaN);
        assertThat(file.notes()).singleElement().asString().contains("a height of -9999 (1 found)");
        assertThat(read(text, "noData", "none")
                        .companions()
                        .get(Companion.HEIGHT)
                        .values()[1])
                .isNegative();
    }

    @Test
    void heightsThatTakeTheUnitOfTheCoordinatesAreNoted() {
        assertThat(read("x,height,T\n0,1,2\n1,1,2\n", "coordinateUnit", "km").notes())
                .singleElement()
                .asString()
                .contains("taken in km, as --coordinate-unit says");
    }

    private static double sdOf(Map<String, FieldFile> files) {
        Needs needs = new Needs.Fields(List.of("value"), List.of("sd"), Optional.empty());
        return FrameFiles.fields(files, needs, (name, note) -> {}).get("sd").values()[0];
    }

    @Test
    void sdIsBroughtToTheUnitOfTheReadings() {
        Map.of(
                        "T (K),sd (mK)",
                        0.05,
                        "T [°C],sd/mK",
                        0.05,
                        "T_degC,sd (K)",
                        50.0,
                        "nT,sd (pT)",
                        0.05,
                        "g (µGal),sd (mGal)",
                        5e4,
                        "q (kW/m2),sd (W/m2)",
                        0.05,
                        "T (K),sd",
                        50.0,
                        "n (counts),sd (counts)",
                        50.0,
                        "T,sd\nm,C,mK",
                        0.05)
                .forEach((headings, sd) -> assertThat(
                                sdOf(Map.of("value", read("x," + headings + "\n0,1,50\n1,2,50\n"))))
                        .as(headings)
                        .isCloseTo(sd, within(1e-9)));
        assertThat(sdOf(Map.of("value", read("x,T (K)\n0,1\n1,2\n"), "sd", read("x,sd (mK)\n0,50\n1,50\n"))))
                .isCloseTo(0.05, within(1e-9));
    }

    @Test
    void anSdInAnotherKindOfUnitIsRefused() {
        Map.of("T (K),sd (%)", "%.*K", "A (m2),sd (mm2)", "mm2.*m2", "T,sd (mK)", "mK.*T")
                .forEach((headings, both) -> assertThatThrownBy(
                                () -> sdOf(Map.of("value", read("x," + headings + "\n0,1,5\n1,2,5\n"))))
                        .hasMessageMatching("sd is in .*" + both + ".*"));
    }

    @Test
    void aCompanionAloneOrAskedForIsTheValues() {
        assertThat(read("x,y,sd\n0,0,1\n1,0,2\n").field().values()).containsExactly(1, 2);
        byte[] table = "x,height_cm,a,b\n0,100,7,7\n1,200,7,7\n".getBytes(StandardCharsets.UTF_8);
        ReadOptions options = ReadOptions.parse(Map.of("column", "a")).forInput("height");
        assertThat(FieldReader.read(table, "in", options).field().values()).containsExactly(1, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"179.99,-180.00,-179.99", "359.99,0.00,0.01"})
    void longitudesRunOnAcrossTheirBreak(String longitudes) throws IOException {
        StringBuilder text = new StringBuilder("lon,lat,g\n");
        for (String latitude : List.of("0.00", "0.01")) {
            Stream.of(longitudes.split(",")).forEach(longitude -> text.append(longitude + "," + latitude + ",1.0\n"));
        }
        FieldFile file = read(text.toString());
        assertThat(axes(file).get(1).count()).isEqualTo(3);
        assertThat(axes(file).get(1).spacing()).isCloseTo(1113.2, within(0.1));
        assertThat(csv(file)).isEqualTo(text.toString());
    }

    @Property(tries = 100, seed = "3")
    void roundedShuffledCoordinatesAreStillAGrid(
            @ForAll @IntRange(min = 3, max = 30) int columns,
            @ForAll @IntRange(min = 2, max = 6) int rows,
            @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        double spacing = 0.01 + random.nextDouble();
        double origin = 100 * random.nextGaussian();
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < rows * columns; i++) {
            int row = i / columns;
            lines.add(String.format(Locale.ROOT, "%.4f,%.4f,%d.0\n", origin + i % columns * spacing, row / 3.0, i));
        }
        Collections.shuffle(lines, random);
        String text = "x,y,value\n" + String.join("", lines);
        FieldFile file = read(text);
        assertThat(axes(file).get(1).spacing()).isCloseTo(spacing, within(1e-4));
        assertThat(axes(file).get(1).origin()).isCloseTo(origin, within(1e-4));
        assertThat(file.field().values())
                .containsExactly(
                        IntStream.range(0, rows * columns).asDoubleStream().toArray());
        assertThat(csv(file)).isEqualTo(text);
    }

    @Test
    void unevenPositionsArePointsWhateverTheirOrder() throws IOException {
        String text = "x,value\n5.3,1.0\n0,2.0\n2.1,3.0\n3,4.0\n";
        FieldFile file = read(text);
        assertThat(file.field().layout()).isEqualTo(new Layout.Points(1, new double[] {0, 2.1, 3, 5.3}));
        assertThat(file.field().values()).containsExactly(2, 3, 4, 1);
        assertThat(csv(file)).isEqualTo(text);
        assertThat(read(Texts.write(file.field(), file.arrangement(), OutputFormat.NPY))
                        .field()
                        .values())
                .containsExactly(1, 2, 3, 4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x (mm),T\n0,1.5\n2,2.5\n",
                "T;X [mm];note\n1,5;0;a b\n2,5;2;\n",
                "x_mm\tT\n0\t1.5\n2\t2.5\n",
                "Rod 7\nx,T\nmm,°C\n0,1.5\n2,2.5\n",
                "# x/cm T\n0 1.5\n0.2 2.5\n",
                ",x (µm),T\n0,0,1.5\n1,2000,2.5\n",
                "x,y\n0,1.5\n0.002,2.5\n",
                "x,T\n-,K\n0,1.5\n0.002,2.5\n",
                "x,y,z,T\n0,7,1,1.5\n0.002,7,1,2.5\n",
                "x (mm) T (K)\n0 1.5\n2 2.5\n"
            })
    void headersGiveTheColumnsAndTheUnit(String text) {
        FieldFile file = read(text);
        assertThat(axes(file))
                .singleElement()
                .satisfies(axis -> assertThat(axis.spacing()).isCloseTo(0.002, within(1e-15)));
        assertThat(file.field().values()).containsExactly(1.5, 2.5);
    }

    @Test
    void flagsChooseTheColumnAndTheUnit() throws IOException {
        assertRefused("x,a,b\n0,1,2\n1,3,4\n", "\"a\", \"b\"", "--column");
        assertThat(read("x,a,b\n0,1,2\n1,3,4\n", "column", "B").field().values())
                .containsExactly(2, 4);
        FieldFile file = read("x,a\n0,1\n1,3\n", "coordinateUnit", "cm");
        assertThat(axes(file)).containsExactly(new Layout.Axis(2, 0.01, 0));
        assertThat(csv(file)).isEqualTo("x (cm),a\n0,1.0\n1,3.0\n");
    }

    @Test
    void faultsAreNamedWithTheirLine() {
        assertRefused("x (deg),T\n0,1\n1,2\n", "line 1", "not a unit of length");
        assertRefused("x,y,T\n0,0,1\n,1,2\n", "line 3, column 1", "missing");
        assertRefused("x,y,T\n0,0,1\n1,2\n", "line 3 has 2 cells");
        assertRefused("x,T\n0,1\n1,2,5\n", "line 3 has 3 cells");
        assertRefused("x,y\n0,0\n1,0\n0,1\n", "lines 2 and 4");
        assertRefused("x,y,T\n", "no data");
    }

    @Test
    void aHeadingNeverBecomesAFormula() throws IOException {
        assertThat(csv(read("x,\"=SUM(1,2);@A1\"\n0,1\n1,2\n"))).startsWith("x,\"'=SUM(1,2);'@A1\"\n");
    }

    @Test
    void aResultOnAnotherGridGetsItsOwnCoordinates() throws IOException {
        Field result = new Field(new Layout.Grid(List.of(new Layout.Axis(4, 0.1, 0))), new double[] {5, 6, 7, 8});
        assertThat(csv(result, read("x,T\n0,1\n1,2\n").arrangement()))
                .isEqualTo("x,T\n0.0,5.0\n0.1,6.0\n0.2,7.0\n0.3,8.0\n");
    }

    @Test
    void aVolumeReadsBackFromCsvWithoutAnInventedSpacing() throws IOException {
        Field volume = Field.ofShape(new Random(4).doubles(24).toArray(), 2, 3, 4);
        Field back = read(csv(volume, Texts.STANDARD)).field();
        assertThat(back.layout()).isEqualTo(volume.layout());
        assertThat(back.values()).containsExactly(volume.values());
    }

    @Test
    void aGridsArrangementIsSmallAndDamageIsNoticed() throws IOException {
        Layout grid = new Layout.Grid(List.of(new Layout.Axis(200, 0.1, 0), new Layout.Axis(300, 0.1, 0)));
        byte[] bytes = read(csv(new Field(grid, new double[grid.size()]), Texts.STANDARD))
                .arrangement()
                .toBytes();
        assertThat(bytes.length).isLessThan(6000);
        bytes[bytes.length / 2] ^= 1;
        assertThatThrownBy(() -> Arrangement.fromBytes(bytes)).isInstanceOf(IllegalArgumentException.class);
    }
}
