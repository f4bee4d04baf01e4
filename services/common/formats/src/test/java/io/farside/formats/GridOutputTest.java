package io.farside.formats;

import static io.farside.formats.Samples.assertIsPlate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.RasterForm;
import io.farside.solver.Field;
import io.farside.solver.Layout;
import io.farside.solver.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GridOutputTest {
    private static byte[] write(FieldFile file, OutputFormat format) throws IOException {
        return Texts.write(file.field(), file.arrangement(), format);
    }

    @ParameterizedTest
    @EnumSource(names = "NPY", mode = EnumSource.Mode.EXCLUDE)
    void anyFormatKeepsAnyInputsCoordinates(OutputFormat format) throws IOException {
        for (String name : GridFormatsTest.plates().toList()) {
            assertIsPlate(Texts.read(write(Samples.read(name), format)));
        }
    }

    @Test
    void aResultKeepsItsInputsOrder() throws IOException {
        FieldFile transposed = Samples.read("plate-transposed.nc");
        FieldFile array = Texts.read(write(transposed, OutputFormat.NPY));
        assertThat(((Layout.Grid) array.field().layout()).shape()).containsExactly(37, 21);
        assertThat(array.field().values()).startsWith(2000, 1900);
        assertThat(Texts.csv(Samples.read("plate-packed-km.nc")))
                .startsWith("x (km),y (km),heat\n500.01,4100.615,2000.0\n500.03,");
    }

    @ParameterizedTest
    @CsvSource({"plate-lzw.tif,32633", "plate-gdal.nc,32633", "feet.tif,2229", "degrees.tif,4326"})
    void theReferenceSystemPassesBetweenFormats(String name, int epsg) throws IOException {
        FieldFile input = Samples.read(name);
        FieldFile file = input;
        for (OutputFormat format : List.of(OutputFormat.GEOTIFF, OutputFormat.NETCDF, OutputFormat.GEOTIFF)) {
            file = Texts.read(write(file, format));
            RasterForm form = (RasterForm) file.arrangement().form();
            assertThat(form.georeference().epsg()).isEqualTo(epsg);
            assertThat(form.fits(input.field().layout())).isTrue();
        }
    }

    @Test
    void aResultOnItsOwnGridHasThatGridsCoordinates() throws IOException {
        Settings settings =
                Settings.parse("wave", Map.of("speed", "1", "time", "1", "edges", "insulated", "grid", "0.25:0.75:2"));
        Field line = new Field(new Layout.Grid(List.of(new Layout.Axis(2, 0.5, 0.25))), new double[] {7, 8});
        assertThat(Texts.csv(
                        line,
                        Texts.read("x,u\n0,1\n1,2\n").arrangement().forResult(settings.problem(), settings.options())))
                .isEqualTo("x,initial_velocity\n0.25,7.0\n0.75,8.0\n");
        Field patch = new Field(
                new Layout.Grid(List.of(new Layout.Axis(2, 500, 4_100_000), new Layout.Axis(2, 250, 500_000))),
                new double[] {1, 2, 3, 4});
        assertThat(Texts.csv(patch, Samples.read("plate-packed-km.nc").arrangement()))
                .startsWith("x (km),y (km),heat\n500.0,4100.5,3.0\n500.25,4100.5,4.0\n");
    }

    @Test
    void aMatrixKeepsItsFirstRowOnTop() throws IOException {
        Field field = new Field(
                new Layout.Grid(List.of(new Layout.Axis(2, 2, 0), new Layout.Axis(2, 2, 0))),
                new double[] {1, Double.NaN, -9999, 4});
        assertThat(new String(
                        Texts.write(field, Texts.read("1;2\n3;4\n").arrangement(), OutputFormat.ESRI_ASCII),
                        StandardCharsets.US_ASCII))
                .isEqualTo(
                        "ncols 2\nnrows 2\nxllcorner -1.0\nyllcorner -1.0\ncellsize 2.0\nNODATA_value -19998.0\n1.0 -19998.0\n-9999.0 4.0\n");
    }

    @Test
    void aFormatThatCannotHoldTheResultSaysSo() {
        assertThatThrownBy(() -> write(Texts.read("x,u\n0,1\n1,2\n"), OutputFormat.GEOTIFF))
                .hasMessageContaining("2-D");
        assertThatThrownBy(() -> write(Texts.read("x,u\n0,1\n1,2\n9.7,3\n"), OutputFormat.NETCDF))
                .hasMessageContaining("--grid");
    }
}
