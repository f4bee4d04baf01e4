package io.farside.formats;

import static io.farside.formats.Samples.assertIsPlate;
import static io.farside.formats.Samples.assertRefused;
import static io.farside.formats.Samples.axes;
import static io.farside.formats.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.log.Log;
import io.farside.formats.log.LogReader;
import io.farside.solver.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GridFormatsTest {
    private static final String SURVEY =
            "NCOLS 2\r\nNROWS 2\r\nXLLCENTER -105,25\r\nYLLCENTER 59,9995\r\nCELLSIZE 0,001\r\n1,5 2\r\n3 4\r\n";

    static Stream<String> plates() {
        return Samples.names().stream().filter(name -> name.startsWith("plate"));
    }

    @ParameterizedTest
    @MethodSource("plates")
    void everyFormatGivesTheSameField(String name) {
        assertIsPlate(read(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"steps-classic.nc", "steps-hdf5.nc"})
    void timeIsNotADimensionOfTheBody(String name) {
        assertRefused(Samples.bytes(name), "time", "--slice", "1 to 3");
        assertIsPlate(read(name, "slice", "3"));
        assertThat(read(name, "slice", "2").field().values()[1]).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bands-planar.tif", "bands-mixed.tif", "bands-pages.tif"})
    void aBandOrPageIsChosen(String name) {
        assertRefused(Samples.bytes(name), "--slice");
        assertThat(read(name, "slice", "2").field().values()).containsExactly(6, 7, 8, 9, 10, 11);
    }

    @Test
    void lzwSurvivesAFullTable() {
        assertThat(read("squares.tif").field().values())
                .containsExactly(IntStream.range(0, 4096)
                        .mapToDouble(i -> i * i % 65_521)
                        .toArray());
    }

    @Test
    void aVariableIsChosen() {
        assertRefused(Samples.bytes("several.nc"), "field", "continent", "--variable");
        Layout uneven = read("several.nc", "variable", "uneven").field().layout();
        assertThat(((Layout.Points) uneven).coordinates())
                .containsExactly(new double[] {0, 1e-3, 2.7e-3, 9e-3}, within(1e-15));
        FieldFile partial = read("several.nc", "variable", "partial");
        assertThat(partial.field().values()).containsExactly(1, 2, Double.NaN, Double.NaN, Double.NaN);
        assertThat(axes(partial).get(0).spacing()).isCloseTo(1 / 3.0, within(1e-6));
    }

    @Test
    void statedLengthUnitsAreHeeded() {
        assertThat(axes(read("feet.tif")).get(1).spacing()).isCloseTo(20 * 1200.0 / 3937, within(1e-12));
        assertThatThrownBy(() -> read("feet.tif", "coordinateUnit", "m")).hasMessageContaining("--coordinate-unit");
    }

    @Test
    void degreesAreConvertedOnASmallMap() {
        Map<FieldFile, Double> steps = Map.of(
                read("several.nc", "variable", "field"), 0.01,
                read("degrees.tif"), 0.001,
                Texts.read(SURVEY, "coordinateUnit", "deg"), 0.001,
                Texts.read("lat,lon,g\n59.99,5,1\n59.99,5.02,2\n60.01,5,3\n60.01,5.02,4\n"), 0.02);
        // A degree at 60 north on WGS 84 is 111,412 m northward and 55,800 m eastward.
        steps.forEach((file, step) -> {
            assertThat(axes(file).get(0).spacing() / step).isCloseTo(111_412, within(1.0));
            assertThat(axes(file).get(1).spacing() / step).isCloseTo(55_800, within(1.0));
            assertThat(file.notes()).singleElement().asString().contains("degrees were converted");
        });
    }

    @Test
    void otherDegreesAreRefusedButDescribed() {
        assertThatThrownBy(() -> read("several.nc", "variable", "continent"))
                .hasMessageContainingAll("degrees", "project");
        Map<String, Object> facts =
                Inspector.describe(Samples.path("several.nc"), Samples.options("variable", "continent"));
        assertThat(facts).containsEntry("shape", List.of(2, 3));
        assertThat(facts.get("notes")).asString().contains("cannot be solved");
        Texts.assertRefused(SURVEY, "may be degrees", "--coordinate-unit");
        assertThat(Texts.read(SURVEY, "coordinateUnit", "m").field().values()).containsExactly(3, 4, 1.5, 2);
    }

    @Test
    void aProjectionFileGivesTheUnit(@TempDir Path folder) throws IOException {
        Path grid = Files.write(folder.resolve("site.asc"), Samples.bytes("plate.asc"));
        Files.writeString(
                folder.resolve("site.prj"),
                "PROJCS[\"Site\",GEOGCS[\"G\",UNIT[\"Degree\",0.0174532925]],UNIT[\"Foot\",0.3048]]");
        assertThat(axes(FieldReader.read(grid, ReadOptions.defaults())).get(1).spacing())
                .isEqualTo(20 * 0.3048);
    }

    @Test
    void aMatrixBesideAMapLiesAsTheMapDoes() {
        FieldFile map = Texts.read(SURVEY, "coordinateUnit", "m");
        FieldFile matrix = Texts.read("1.5;2\n3;4\n");
        assertThat(matrix.alignedWith(List.of(matrix, map)).field().values())
                .containsExactly(map.field().values());
        assertThat(matrix.alignedWith(List.of(matrix))).isSameAs(matrix);
    }

    @Test
    void aUsualMarkForMissingIsNotReadInSilence() {
        assertThat(Texts.read("1;-9999\n3;4\n").notes())
                .singleElement()
                .asString()
                .contains("--no-data=-9999");
        assertThat(Texts.read("OPEN;-9999\n3;4\n", "noData", "-9999,open")
                        .field()
                        .values())
                .containsExactly(Double.NaN, Double.NaN, 3, 4);
    }

    @Test
    void aSheetIsReadAsItsExportWouldBe() {
        FieldFile image = read("matrix.xlsx");
        assertThat(image.field().values())
                .containsExactly(1.234, 2.5, 1e-7, 4, Double.NaN, Double.NaN, 7, 8, Double.NaN);
        assertThat(read("matrix.xlsx", "decimal", "comma").field().values())
                .containsExactly(image.field().values());
        assertRefused(Samples.bytes("sheets.xlsx"), "Image", "Log", "--sheet");
        assertThat(axes(read("sheets.xlsx", "sheet", "5"))).containsExactly(new Layout.Axis(3, 1e-3, 0));
        assertThatThrownBy(() -> read("sheets.xlsx", "sheet", "Unsaved")).hasMessageContainingAll("B1", "formula");
    }

    @Test
    void aSheetsDatesAreTimes() {
        Log log = LogReader.read(Samples.path("sheets.xlsx"), Samples.options("sheet", "log"));
        assertThat(log.times()).containsExactly(0, 30, 60);
        assertThat(log.start()).contains(Instant.parse("2024-01-02T23:59:30Z"));
        assertThat(log.column("T").values()).containsExactly(20.5, 21.5, 22.5);
        assertThat(LogReader.read(Samples.path("sheets.xlsx"), Samples.options("sheet", "Clock"))
                        .times())
                .containsExactly(0, 60);
    }
}
