package io.farside.formats;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Bytes;
import io.farside.formats.io.ReadBuffers;
import io.farside.formats.io.TextDecoding;
import io.farside.formats.netcdf.NetcdfFormat;
import io.farside.formats.raster.EsriFormat;
import io.farside.formats.raster.NpyFormat;
import io.farside.formats.raster.SurferFormat;
import io.farside.formats.raster.TiffFormat;
import io.farside.formats.text.Sheet;
import io.farside.formats.text.TextFormat;
import io.farside.solver.InvalidInputException;
import java.util.Map;
import java.util.regex.Pattern;

/** The kinds of file that hold a field. */
enum InputFormat {
    NPY("NumPy array"),
    NETCDF("NetCDF"),
    TIFF("TIFF"),
    SURFER("Surfer grid"),
    ESRI("ESRI ASCII grid"),
    WORKBOOK("xlsx workbook"),
    /** Tried last, because it has no signature. */
    TEXT("text");

    /** Formats that are not read, by how they start. Naming them tells the user what to do. */
    private static final Map<String, Pattern> FOREIGN = Map.of(
            "a PNG or JPEG picture", Pattern.compile("\\x89PNG|\\xFF\\xD8\\xFF"),
            "an old or encrypted Excel file", Pattern.compile("\\xD0\\xCF\\x11\\xE0"),
            "a gzip archive", Pattern.compile("\\x1F\\x8B"),
            "a MATLAB file", Pattern.compile("MATLAB \\d.\\d MAT"));

    final String title;

    InputFormat(String title) {
        this.title = title;
    }

    /** Judges by content alone, and cheaply: names and extensions are not to be trusted. */
    static InputFormat of(byte[] content) {
        FOREIGN.forEach((name, signature) -> {
            if (signature.matcher(Bytes.start(content, 64)).lookingAt()) {
                throw new InvalidInputException("this is " + name + ", which is not supported; save it as CSV or .npy");
            }
        });
        for (InputFormat format : values()) {
            if (format.recognises(content)) {
                return format;
            }
        }
        throw new InvalidInputException("this is not text, .xlsx, .npy, NetCDF, TIFF or a Surfer grid");
    }

    private boolean recognises(byte[] content) {
        return switch (this) {
            case NPY -> NpyFormat.recognises(content);
            case NETCDF -> NetcdfFormat.recognises(content);
            case TIFF -> TiffFormat.recognises(content);
            case SURFER -> SurferFormat.recognises(content);
            case ESRI -> EsriFormat.recognises(content);
            case WORKBOOK -> Sheet.isWorkbook(content);
            case TEXT -> TextDecoding.isText(content);
        };
    }

    /** Throws {@link InvalidInputException} with the cause and the place; the caller adds the file's name. */
    FieldFile read(byte[] content, ReadOptions options, ReadBuffers buffers) {
        return switch (this) {
            case NPY -> NpyFormat.read(content, buffers);
            case NETCDF -> NetcdfFormat.read(content, options);
            case TIFF -> TiffFormat.read(content, options);
            case SURFER -> SurferFormat.read(content, options);
            case ESRI -> EsriFormat.read(content, options);
            case WORKBOOK, TEXT -> TextFormat.read(Sheet.rows(content, options), options);
        };
    }
}
