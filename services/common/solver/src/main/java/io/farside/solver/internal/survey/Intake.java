package io.farside.solver.internal.survey;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.Warning;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.spectrum.Sampling;
import io.farside.solver.internal.survey.lines.Lines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a frame's fields, and turns them into a survey. */
final class Intake {
    /** Fewer readings than this cannot even tell a depth from a noise. */
    private static final int FEWEST = 8;

    private static final int MOST = 2_000_000; // About half an hour's work

    /** A field whose level is this many times its range has a base, such as the Earth's field, and does not tend to 0. */
    private static final double BASED = 3;

    private static final double FURTHEST = 1e30; // In metres, as for any constant

    private Intake() {}

    static Survey of(SurveyOptions options, Map<String, Field> fields) {
        Field measured = Objects.requireNonNull(fields.get(Option.VALUE.key()));
        fields.forEach((name, field) -> {
            Sampling.requireAlike(name, field.layout(), Option.VALUE.key(), measured.layout());
            refuseWhere(
                    name,
                    measured,
                    i -> Double.isInfinite(field.values()[i]),
                    "is infinite",
                    "Mark a missing sample as NaN.");
        });
        Field height = fields.get(Option.HEIGHT.key());
        Field sd = fields.get(Option.SD.key());
        if (options.absolute() && height == null) {
            throw new InvalidInputException(
                    "toHeight needs each reading's height: a column named height, or the input height. For level readings, give depth.");
        }
        checkHeights(fields, measured);
        if (sd != null) {
            refuseWhere(
                    Option.SD.key(),
                    measured,
                    i -> !(sd.values()[i] > 0) && !Double.isNaN(measured.values()[i]),
                    "is missing or not above zero",
                    "Every reading needs one.");
        }
        Layout layout = measured.layout() instanceof Layout.Grid grid
                ? Sampling.spaced(grid, options.spacings(), axis -> Optional.empty())
                : measured.layout();
        int[] usable = IntStream.range(0, layout.size())
                .filter(i -> fields.values().stream().noneMatch(field -> Double.isNaN(field.values()[i])))
                .toArray();
        if (usable.length < FEWEST || usable.length > MOST) {
            throw new InvalidInputException("A survey takes from " + FEWEST + " to " + MOST + " readings, but "
                    + usable.length + " have all of " + String.join(", ", fields.keySet()) + ".");
        }
        Places places = Places.spanned(layout);
        if (places.dimensions() > 2) {
            throw new InvalidInputException(
                    "A survey has the coordinates x and y, but the data is 3-D. If z is the height, name that column height.");
        }
        double[] x = Stations.pick(places.x(), usable);
        double[] y = Stations.pick(places.y(), usable);
        Layout target = options.grid().isEmpty() ? layout : new Layout.Grid(options.grid());
        checkPlaces(Tile.of(x, y), places.dimensions(), options.grid());

        double[] z = height == null ? new double[usable.length] : Stations.pick(height.values(), usable);
        double meanHeight = Dense.sum(z) / z.length;
        Arrays.setAll(z, i -> z[i] - meanHeight);
        double[] values = Stations.pick(measured.values(), usable);
        double middle = Dense.quantile(values, 0.5);
        double base =
                Math.abs(middle) > BASED * (Dense.quantile(values, 0.95) - Dense.quantile(values, 0.05)) ? middle : 0;
        double largest =
                Arrays.stream(values).map(value -> Math.abs(value - base)).max().orElseThrow();
        double scale = largest > 0 ? largest : 1;
        Arrays.setAll(values, i -> (values[i] - base) / scale);
        double[] own = sd == null ? null : Stations.pick(sd.values(), usable);
        double usual = own == null ? options.noise() : Dense.quantile(own, 0.5);
        double[] noise = new double[usable.length];
        Arrays.setAll(noise, i -> own == null ? 1 : Math.pow(own[i] / usual, 2));

        boolean profile = places.dimensions() == 1;
        List<int[]> lines = profile
                ? List.of()
                : layout instanceof Layout.Grid grid ? rowsAndColumns(grid, usable) : Lines.families(x, y);
        boolean uneven = !options.absolute() && Arrays.stream(z).anyMatch(at -> at != z[0]);
        return new Survey(
                new Stations(x, y, z, values, noise, lines, profile),
                base,
                scale,
                usual / scale,
                target,
                options.level() - (options.absolute() ? meanHeight : 0),
                options.gradient(),
                layout.size() - usable.length,
                warnings(measured, height, uneven, meanHeight + options.level()));
    }

    private static List<Warning> warnings(Field measured, @Nullable Field height, boolean uneven, double level) {
        List<Warning> warnings = new ArrayList<>();
        if (uneven) {
            warnings.add(SurveyWarnings.levelAssumed(level));
        }
        long heightless = height == null
                ? 0
                : IntStream.range(0, height.values().length)
                        .filter(i -> Double.isNaN(height.values()[i]) && !Double.isNaN(measured.values()[i]))
                        .count();
        if (heightless > 0) {
            warnings.add(SurveyWarnings.heightsMissing(heightless));
        }
        return List.copyOf(warnings);
    }

    private static void checkHeights(Map<String, Field> fields, Field measured) {
        Field height = fields.get(Option.HEIGHT.key());
        if (height != null) {
            refuseWhere(
                    Option.HEIGHT.key(),
                    measured,
                    i -> Math.abs(height.values()[i]) >= FURTHEST && !Double.isNaN(measured.values()[i]),
                    "has a value beyond 1e30 m",
                    "Mark a missing sample as NaN.");
        }
    }

    private static void refuseWhere(String name, Field measured, IntPredicate wrong, String fault, String advice) {
        IntStream.range(0, measured.values().length).filter(wrong).findFirst().ifPresent(i -> {
            throw new InvalidInputException(
                    name + " " + fault + " at " + Sampling.reading(measured, i) + ". " + advice);
        });
    }

    private static void checkPlaces(Tile stations, int dimensions, List<Layout.Axis> grid) {
        double width = stations.width();
        if (!(width > 1 / FURTHEST && width < FURTHEST)) {
            throw new InvalidInputException("The readings' coordinates cannot be used: they span " + width + " m.");
        }
        if (grid.isEmpty()) {
            return;
        }
        if (grid.size() != dimensions) {
            throw new InvalidInputException(
                    "grid lists " + grid.size() + " ranges, but the data is " + dimensions + "-D.");
        }
        Places wanted = Places.of(new Layout.Grid(grid), dimensions == 1);
        int last = wanted.x().length - 1;
        if (Math.max(
                        stations.distance(wanted.x()[0], wanted.y()[0]),
                        stations.distance(wanted.x()[last], wanted.y()[last]))
                > 2 * width) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "grid is too far from the readings, which start at (%.7g, %.7g) m and span %.6g m.",
                    stations.west(),
                    stations.south(),
                    width));
        }
    }

    private static List<int[]> rowsAndColumns(Layout.Grid grid, int[] usable) {
        int[] shape = Arrays.stream(grid.shape()).filter(count -> count > 1).toArray();
        List<int[]> families = new ArrayList<>();
        if (shape[1] >= Lines.SHORTEST) {
            families.add(Arrays.stream(usable).map(i -> i / shape[1]).toArray());
        }
        if (shape[0] >= Lines.SHORTEST) {
            families.add(Arrays.stream(usable).map(i -> i % shape[1]).toArray());
        }
        return families;
    }
}
