package io.farside.formats.raster;

import io.farside.formats.field.ArrayForm;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.NoData;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Bytes;
import io.farside.formats.io.Numbers;
import io.farside.formats.io.SampleType;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** One band of a TIFF image, with its place on the map if it is a GeoTIFF. */
public final class TiffFormat {
    private static final int OVERVIEW = 1;
    private static final int MASK = 4;
    private static final int GREY = 1;

    private TiffFormat() {}

    public static boolean recognises(byte[] content) {
        return Bytes.startsWith(content, "II*\0", "II+\0", "MM\0*", "MM\0+");
    }

    public static FieldFile read(byte[] content, ReadOptions options) {
        List<TiffDirectory> all = TiffDirectory.all(content);
        if (all.stream().anyMatch(image -> (image.integer(TiffTag.SUBFILE_TYPE, 0) & MASK) != 0)) {
            throw new InvalidInputException(
                    "the TIFF marks its missing samples with a mask; save it with a no-data value instead");
        }
        List<TiffDirectory> pages = all.stream()
                .filter(image -> (image.integer(TiffTag.SUBFILE_TYPE, 0) & OVERVIEW) == 0)
                .toList();
        if (pages.isEmpty()) {
            throw new InvalidInputException("no data: the TIFF holds no image");
        }
        int bands = pages.get(0).integer(TiffTag.SAMPLES_PER_PIXEL, 1);
        if (bands < 1 || bands > Short.MAX_VALUE / 2) {
            throw new InvalidInputException("the TIFF header states " + bands + " bands");
        }
        if (pages.get(0).integer(TiffTag.PHOTOMETRIC, GREY) > GREY
                && pages.get(0).integer(TiffTag.BITS_PER_SAMPLE, 1) <= Byte.SIZE
                && options.slice == 0) {
            throw new InvalidInputException(
                    "this is a colour picture, not measurements; export the values as a 16-bit or float TIFF, or give --slice N to read one channel");
        }
        int slice = options.chooseSlice((long) bands * pages.size(), bands > 1 ? "bands" : "pages");
        TiffDirectory image = pages.get(slice / bands);
        if (image.integer(TiffTag.SAMPLES_PER_PIXEL, 1) != bands) {
            throw new InvalidInputException("the TIFF's pages differ in their number of bands");
        }
        return read(image, slice % bands, options);
    }

    private static FieldFile read(TiffDirectory image, int band, ReadOptions options) {
        TiffPixels pixels = new TiffPixels(image);
        boolean hasNoData = image.has(TiffTag.GDAL_NO_DATA);
        double[] values = pixels.read(band, hasNoData ? Double.NaN : 0);
        if (hasNoData) {
            NoData.blankRounded(values, number(image.text(TiffTag.GDAL_NO_DATA), "no-data value"));
        }
        double scale = calibration(image, band, "scale", 1);
        double offset = calibration(image, band, "offset", 0);
        if (scale != 1 || offset != 0) {
            Arrays.setAll(values, i -> values[i] * scale + offset);
        }
        if (image.has(TiffTag.TIE_POINTS) || image.has(TiffTag.TRANSFORMATION) || image.has(TiffTag.PIXEL_SCALE)) {
            List<String> notes = new ArrayList<>();
            return GeoKeys.place(image, pixels.height, pixels.width, options, notes)
                    .toFile(values, "value", notes);
        }
        int[] shape = {pixels.height, pixels.width};
        SampleType.requireNoInfinity(values, shape);
        return new ArrayForm(shape, false).toFile(values, List.of());
    }

    /** GDAL keeps a band's scale and offset in a few lines of XML. */
    private static double calibration(TiffDirectory image, int band, String role, double absent) {
        return Pattern.compile("<Item ([^<>]{0,200})>([^<>]{0,64})<")
                .matcher(image.text(TiffTag.GDAL_METADATA))
                .results()
                .filter(item -> item.group(1).contains("role=\"" + role + '"')
                        && item.group(1).contains("sample=\"" + band + '"'))
                .mapToDouble(item -> number(item.group(2), role))
                .findFirst()
                .orElse(absent);
    }

    private static double number(String text, String what) {
        String word = text.trim().toLowerCase(Locale.ROOT).replace(',', '.');
        if (word.matches("[-+]?inf(inity)?")) {
            return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        String plain = Numbers.plain(word);
        if (plain == null && !Numbers.isMissing(word)) {
            throw new InvalidInputException("the TIFF's " + what + " " + Excerpt.of(text) + " is not a number");
        }
        return plain == null ? Double.NaN : Double.parseDouble(plain);
    }
}
