package io.farside.formats.field;

import io.farside.formats.io.LengthUnit;
import io.farside.solver.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Turns a map's coordinates into metres, and keeps degrees from passing for them. */
public final class MapUnits {
    private static final double EQUATORIAL_RADIUS = 6_378_137;
    private static final double ECCENTRICITY_SQUARED = 0.00669437999014;
    private static final double MAX_STRETCH = 0.02;

    private MapUnits() {}

    /** Gives the rulers the unit that the file states, or else the user. {@code stated} is null if it states none. */
    public static List<Ruler> apply(
            Ruler y, Ruler x, @Nullable LengthUnit stated, ReadOptions options, List<String> notes) {
        LengthUnit unit = settle(stated, options);
        if (stated == null) {
            doubtDegrees(x, y, options, notes);
        }
        if (!unit.isDegrees()) {
            return List.of(y.in(unit.symbol(), unit.metres()), x.in(unit.symbol(), unit.metres()));
        }
        double[] metres = metresPerDegree(y.lowest(), y.highest(), options, notes);
        return List.of(y.in(Ruler.DEGREES, metres[1]), x.in(Ruler.DEGREES, metres[0]));
    }

    public static LengthUnit settle(@Nullable LengthUnit stated, ReadOptions options) {
        LengthUnit given = options.coordinateUnit;
        if (stated != null && given != null && !stated.isCloseTo(given)) {
            throw new InvalidInputException(
                    "the coordinates are in " + stated.symbol() + ", but --coordinate-unit is " + given.symbol());
        }
        return stated != null ? stated : given != null ? given : LengthUnit.METRE;
    }

    /** For rulers whose file states no unit. */
    public static void doubtDegrees(Ruler x, Ruler y, ReadOptions options, List<String> notes) {
        if (options.coordinateUnit == null && looksGeographic(x, y)) {
            options.refuseUnlessDescribing(
                    "the coordinates, from (" + (float) x.lowest() + ", " + (float) y.lowest()
                            + "), may be degrees, and the file states no unit; give --coordinate-unit deg or m",
                    notes);
        }
    }

    /** A small plate is measured from its own corner, and a projected map has coordinates in the thousands. */
    private static boolean looksGeographic(Ruler x, Ruler y) {
        double width = x.highest() - x.lowest();
        double height = y.highest() - y.lowest();
        boolean onEarth =
                x.lowest() >= -180.001 && x.highest() <= 360.001 && y.lowest() >= -90.001 && y.highest() <= 90.001;
        boolean awayFromOrigin = Math.max(gapToZero(x), gapToZero(y)) > Math.max(2, Math.max(width, height) / 2);
        boolean worldWide = width > 355 && width < 360.001 && y.lowest() < -50;
        return onEarth && (worldWide || (awayFromOrigin && Math.abs(x.step()) < 1));
    }

    private static double gapToZero(Ruler ruler) {
        return Math.max(0, Math.max(ruler.lowest(), -ruler.highest()));
    }

    /** Eastward and northward, on the WGS 84 ellipsoid at the middle latitude. */
    public static double[] metresPerDegree(double south, double north, ReadOptions options, List<String> notes) {
        if (!(south >= -90.001 && north <= 90.001)) {
            throw new InvalidInputException(
                    "the coordinates are in degrees, but latitudes run from " + south + " to " + north);
        }
        double middle = Math.toRadians((south + north) / 2);
        double stretch = Math.max(
                Math.abs(Math.cos(Math.toRadians(south)) / Math.cos(middle) - 1),
                Math.abs(Math.cos(Math.toRadians(north)) / Math.cos(middle) - 1));
        if (stretch > MAX_STRETCH) {
            options.refuseUnlessDescribing(
                    String.format(
                            Locale.ROOT,
                            "the coordinates are in degrees, and latitudes %.4g to %.4g are too far apart to be taken as flat;"
                                    + " crop the grid, or project it first, as with gdalwarp -t_srs",
                            south,
                            north),
                    notes);
        } else {
            notes.add(String.format(
                    Locale.ROOT,
                    "degrees were converted to metres at latitude %.4g; east-west lengths are off by at most %.2g %%",
                    Math.toDegrees(middle),
                    100 * stretch));
        }
        double flattening = 1 - ECCENTRICITY_SQUARED * Math.pow(Math.sin(middle), 2);
        double perDegree = Math.toRadians(EQUATORIAL_RADIUS) / Math.sqrt(flattening);
        return new double[] {perDegree * Math.cos(middle), perDegree * (1 - ECCENTRICITY_SQUARED) / flattening};
    }

    /** For a format that cannot state its unit, though a .prj file beside it may. */
    public static FieldFile unlabelled(double[] values, Ruler y, Ruler x, ReadOptions options) {
        if (!x.hasPositions() || !y.hasPositions()) {
            throw new InvalidInputException("the header's coordinates are not numbers");
        }
        List<String> notes = new ArrayList<>();
        Georeference beside = options.projection;
        LengthUnit stated = beside == null ? null : LengthUnit.ofMetres(beside.unitMetres());
        List<Ruler> rulers = apply(y, x, stated, options, notes);
        Georeference reference = beside != null
                ? beside
                : Georeference.of(0, settle(null, options).metres(), Attributes.NONE);
        return new RasterForm(rulers, reference).toFile(values, "value", notes);
    }
}
