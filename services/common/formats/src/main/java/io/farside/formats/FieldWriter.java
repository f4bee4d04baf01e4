package io.farside.formats;

import io.farside.formats.field.Arrangement;
import io.farside.formats.field.Form;
import io.farside.formats.field.NorthUp;
import io.farside.formats.netcdf.NetcdfOutput;
import io.farside.formats.raster.EsriOutput;
import io.farside.formats.raster.NpyOutput;
import io.farside.formats.raster.TiffOutput;
import io.farside.formats.text.CsvOutput;
import io.farside.solver.Field;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a field with every digit that it has. */
public final class FieldWriter {
    private FieldWriter() {}

    /**
     * Flushes {@code out} and leaves it open.
     *
     * @throws InvalidInputException before writing anything, if the format cannot hold a field of this layout
     */
    public static void write(Field field, Arrangement arrangement, OutputFormat format, OutputStream out)
            throws IOException {
        Form form = arrangement.formFor(field.layout());
        switch (format) {
            case CSV -> CsvOutput.write(field.values(), form, arrangement.valueName(), out);
            case NPY -> NpyOutput.write(field.values(), form, out);
            case NETCDF -> NetcdfOutput.write(field, form, arrangement.valueName(), out);
            case GEOTIFF -> TiffOutput.write(NorthUp.of(field, form, format), arrangement.valueName(), out);
            case ESRI_ASCII -> EsriOutput.write(NorthUp.of(field, form, format), out);
        }
        out.flush();
    }
}
