package io.farside.formats.field;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A reference system, kept as its file stated it so that a result can repeat it. Farside does not reproject.
 *
 * @param epsg its code, which is what carries it from one format to another; 0 if not known
 * @param unitMetres the length of its unit; NaN for degrees
 * @param geoKeys GeoTIFF's directory of keys, which point into {@code geoNumbers} and {@code geoText}
 * @param mapping the attributes of NetCDF's grid mapping
 */
public record Georeference(
        int epsg, double unitMetres, double[] geoKeys, double[] geoNumbers, String geoText, Attributes mapping) {
    public static final Georeference NONE = of(0, 1, Attributes.NONE);

    /** Written beside a bare EPSG code, whose unit Farside could not look up on reading it back. */
    public static final String UNIT_ATTRIBUTE = "linear_unit_metres";

    private static final Pattern LAST_CODE =
            Pattern.compile("(?:AUTHORITY|ID)\\[\"EPSG\", ?\"?(\\d{1,5})\"?]\\s*]\\s*$|^EPSG:(\\d{1,5})$");
    private static final Pattern UNIT =
            Pattern.compile("(?<!ANGLE|SCALE)UNIT\\[\"[^\"]{0,64}\", ?(\\d{1,9}(?:\\.\\d*)?)");
    private static final Pattern HEIGHTS = Pattern.compile("VERT_?C");

    static Georeference of(int epsg, double unitMetres, Attributes mapping) {
        return new Georeference(epsg, unitMetres, new double[0], new double[0], "", mapping);
    }

    /** From a .prj file. */
    public static Georeference ofWellKnownText(String text) {
        return ofMapping(Attributes.of(Map.of("crs_wkt", text.strip()), Map.of()));
    }

    public static Georeference ofMapping(Attributes mapping) {
        String text = mapping.text("crs_wkt", "spatial_ref", "esri_pe_string", "epsg_code")
                .strip();
        Matcher code = LAST_CODE.matcher(text);
        int epsg = code.find() ? Integer.parseInt(code.group(code.group(1) != null ? 1 : 2)) : 0;
        String plan = HEIGHTS.split(text, 2)[0];
        if ((plan.contains("GEOGC") && !plan.contains("PROJC"))
                || mapping.text("grid_mapping_name").equals("latitude_longitude")) {
            return of(epsg, Double.NaN, mapping);
        }
        // The unit of the axes comes after those of the datum and the parameters.
        double metres = UNIT.matcher(plan)
                .results()
                .mapToDouble(unit -> Double.parseDouble(unit.group(1)))
                .reduce((a, b) -> b)
                .orElse(mapping.number(UNIT_ATTRIBUTE, 1));
        return of(epsg, metres <= 0 ? 1 : metres, mapping);
    }

    public boolean isStated() {
        return epsg != 0 || geoKeys.length > 0 || !mapping.texts().isEmpty();
    }
}
