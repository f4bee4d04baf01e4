package io.farside.formats.netcdf;

import io.farside.formats.field.CoordinateColumn;
import io.farside.formats.field.EvenAxis;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.Georeference;
import io.farside.formats.field.MapUnits;
import io.farside.formats.field.Placement;
import io.farside.formats.field.RasterForm;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.field.Ruler;
import io.farside.formats.io.LengthUnit;
import io.farside.formats.io.Numbers;
import io.farside.formats.io.SampleType;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds where a NetCDF variable's samples lie, from the coordinate variables of its dimensions. */
final class NetcdfGrid {
    private static final int MAX_UNEVEN_SAMPLES = 1 << 21;
    private static final List<String> ROLES = List.of(
            "x|lon|longitude|easting|projection_x_coordinate|degrees?_?e(ast)?",
            "y|lat|latitude|northing|projection_y_coordinate|degrees?_?n(orth)?",
            "z|depth|height|altitude");
    private static final Pattern GEOGRAPHIC = Pattern.compile("(?i)lon|longitude|lat|latitude");
    private static final Pattern NOT_SPACE = Pattern.compile("(?i)t|time|valid_time|step|frames?|bands?|member");

    private record Dimension(
            int index, String name, @Nullable NetcdfVariable coordinates) {
        String attribute(String key) {
            return coordinates == null ? "" : coordinates.attributes().text(key).strip();
        }

        /** 0 to 2 for x to z, or -1 if nothing says. */
        int role() {
            for (String hint : List.of(attribute("axis"), attribute("standard_name"), attribute("units"), name)) {
                for (int role = 0; role < ROLES.size(); role++) {
                    if (hint.toLowerCase(Locale.ROOT).matches(ROLES.get(role))) {
                        return role;
                    }
                }
            }
            return -1;
        }

        boolean isInDegrees() {
            String units = attribute("units");
            return units.toLowerCase(Locale.ROOT).startsWith("deg")
                    || (units.isEmpty() && GEOGRAPHIC.matcher(name).matches());
        }

        boolean isTimeOrBand() {
            return NOT_SPACE.matcher(name).matches()
                    || attribute("axis").equals("T")
                    || attribute("units").contains(" since ");
        }
    }

    private final NetcdfVariable variable;
    private final Map<String, NetcdfVariable> byName = new HashMap<>();
    private final ReadOptions options;
    private final List<String> notes = new ArrayList<>();
    private final Georeference reference;

    NetcdfGrid(NetcdfVariable variable, List<NetcdfVariable> all, ReadOptions options) {
        this.variable = variable;
        this.options = options;
        all.forEach(other -> byName.put(other.name(), other));
        String group = variable.name().substring(0, variable.name().lastIndexOf('/') + 1);
        String name = variable.attributes().text("grid_mapping").split(":", -1)[0];
        NetcdfVariable mapping = byName.getOrDefault(group + name, byName.get(name));
        reference = mapping == null ? Georeference.NONE : Georeference.ofMapping(mapping.attributes());
    }

    FieldFile read() {
        long[] box = variable.shape().clone();
        long[] offset = new long[box.length];
        List<Dimension> dimensions = new ArrayList<>(IntStream.range(0, box.length)
                .filter(i -> box[i] > 1)
                .mapToObj(this::dimension)
                .toList());
        if (dimensions.size() > 1 && (options.slice > 0 || dimensions.get(0).isTimeOrBand())) {
            Dimension sliced = dimensions.remove(0);
            offset[sliced.index()] = options.chooseSlice(box[sliced.index()], "steps of " + Excerpt.of(sliced.name()));
            box[sliced.index()] = 1;
        }
        if (dimensions.isEmpty() || dimensions.size() > 3 || dimensions.stream().anyMatch(Dimension::isTimeOrBand)) {
            throw new InvalidInputException("the variable " + Excerpt.of(variable.name()) + " has the dimensions ("
                    + Excerpt.list(variable.dimensions().stream())
                    + "); a field has one to three in space, after at most one for --slice");
        }
        double[] values = variable.read(offset, box);
        int[] shape = dimensions.stream()
                .mapToInt(dimension -> (int) box[dimension.index()])
                .toArray();
        SampleType.requireNoInfinity(values, shape);
        int[] roles = roles(dimensions);
        List<Ruler> rulers = new ArrayList<>();
        for (int i = 0; i < roles.length; i++) {
            rulers.add(ruler(dimensions.get(i), roles[i], shape[i]));
        }
        giveUnits(dimensions, rulers);
        RasterForm raster = new RasterForm(rulers, reference);
        boolean uneven = rulers.stream().anyMatch(ruler -> !ruler.hasPositions() && ruler.listed().length > 0);
        return uneven ? atPoints(raster, values) : raster.toFile(values, variable.name(), notes);
    }

    private Dimension dimension(int index) {
        String name = variable.dimensions().get(index);
        NetcdfVariable coordinates = byName.get(name);
        boolean usable = coordinates != null
                && coordinates.type() != null
                && Arrays.equals(coordinates.shape(), new long[] {variable.shape()[index]});
        return new Dimension(index, name.substring(name.lastIndexOf('/') + 1), usable ? coordinates : null);
    }

    /** By what the file calls them, and otherwise with x last. */
    private static int[] roles(List<Dimension> dimensions) {
        int[] named = dimensions.stream().mapToInt(Dimension::role).toArray();
        boolean clear =
                Arrays.stream(named).filter(role -> role >= 0).distinct().count() == named.length;
        if (!clear) {
            Arrays.setAll(named, i -> named.length - 1 - i);
        }
        return named;
    }

    private static Ruler ruler(Dimension dimension, int role, int count) {
        String name = dimension.name().isEmpty() ? Ruler.nameOf(role) : dimension.name();
        NetcdfVariable coordinates = dimension.coordinates();
        if (coordinates == null || dimension.attribute("units").matches("(?i)px|pixels?|index")) {
            return new Ruler(name, role, count, 0, Double.NaN, "m", 1, new double[0]);
        }
        double[] listed = coordinates.read();
        if (role == 0 && dimension.isInDegrees()) {
            // Across the date line, longitudes run on past 180.
            for (int i = 1; i < count; i++) {
                listed[i] += 360 * Math.rint((listed[i - 1] - listed[i]) / 360);
            }
        }
        double direction = Math.signum(listed[count - 1] - listed[0]);
        if (!Arrays.stream(listed).allMatch(Double::isFinite)
                || !IntStream.range(1, count).allMatch(i -> (listed[i] - listed[i - 1]) * direction > 0)) {
            throw new InvalidInputException("the coordinates " + Excerpt.of(name)
                    + " have a gap, or neither ascend nor descend; sort the grid by them");
        }
        boolean single = coordinates.type() != null && coordinates.type().isSingle();
        String[] digits = Arrays.stream(listed)
                .mapToObj(at -> single ? Numbers.spell((float) at) : Numbers.spell(at))
                .toArray(String[]::new);
        EvenAxis even = EvenAxis.fit(CoordinateColumn.of(name, digits))
                .filter(axis -> axis.count() == count)
                .orElse(null);
        if (even == null) {
            return new Ruler(name, role, count, Math.min(listed[0], listed[count - 1]), Double.NaN, "m", 1, listed);
        }
        double first = direction > 0 ? even.origin() : even.origin() + (count - 1) * even.spacing();
        return new Ruler(name, role, count, first, direction * even.spacing(), "m", 1, listed);
    }

    private void giveUnits(List<Dimension> dimensions, List<Ruler> rulers) {
        int x = -1;
        int y = -1;
        for (int i = 0; i < rulers.size(); i++) {
            Ruler ruler = rulers.get(i);
            if (ruler.listed().length > 0) {
                LengthUnit unit = MapUnits.settle(statedUnit(dimensions.get(i), ruler), options);
                rulers.set(i, ruler.in(unit));
                x = ruler.role() == 0 ? i : x;
                y = ruler.role() == 1 ? i : y;
            }
        }
        List<Ruler> angles = rulers.stream().filter(Ruler::isInDegrees).toList();
        if (!angles.isEmpty()) {
            if (angles.size() != 2 || angles.stream().anyMatch(ruler -> ruler.role() > 1)) {
                throw new InvalidInputException(
                        "the coordinates " + Excerpt.of(angles.get(0).name())
                                + " are in degrees, but not a longitude with a latitude; convert them to lengths");
            }
            var latitudes = Arrays.stream(rulers.get(y).listed()).summaryStatistics();
            MapUnits.Degree degree = MapUnits.degree(latitudes.getMin(), latitudes.getMax(), options, notes);
            rulers.set(x, rulers.get(x).in(degree.east()));
            rulers.set(y, rulers.get(y).in(degree.north()));
        } else if (x >= 0 && y >= 0 && statedUnit(dimensions.get(x), rulers.get(x)) == null) {
            MapUnits.doubtDegrees(rulers.get(x), rulers.get(y), options, notes);
        }
    }

    private @Nullable LengthUnit statedUnit(Dimension dimension, Ruler ruler) {
        String units = dimension.attribute("units");
        if (dimension.isInDegrees()) {
            return LengthUnit.DEGREE;
        }
        if (units.isEmpty()) {
            return reference.isStated() && ruler.role() < 2 ? LengthUnit.ofMetres(reference.unitMetres()) : null;
        }
        return LengthUnit.parse(units, "the coordinates " + Excerpt.of(dimension.name()));
    }

    /** Unevenly spaced lines are sensors at points, as the same rows in a table would be. */
    private FieldFile atPoints(RasterForm raster, double[] values) {
        List<Ruler> rulers = raster.byRole();
        if (values.length > MAX_UNEVEN_SAMPLES || rulers.stream().anyMatch(ruler -> ruler.listed().length == 0)) {
            throw new InvalidInputException("the coordinates are unevenly spaced; resample the grid evenly");
        }
        List<CoordinateColumn> columns = new ArrayList<>();
        for (Ruler ruler : rulers) {
            int stride = raster.stride(ruler);
            int[] codes = new int[values.length];
            Arrays.setAll(codes, i -> i / stride % ruler.count());
            columns.add(new CoordinateColumn(ruler.heading(), ruler.spellings(), codes));
        }
        double[] metres = rulers.stream().mapToDouble(Ruler::metres).toArray();
        return Placement.of(columns, metres).toFile(columns, values, variable.name(), notes);
    }
}
