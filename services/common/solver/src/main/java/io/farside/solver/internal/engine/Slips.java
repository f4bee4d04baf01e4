package io.farside.solver.internal.engine;

import io.farside.solver.Warning;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.Temperature;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Ordinary slips, whose results fit the data and cannot be true. These warnings serve every engine. */
public final class Slips {
    private static final double HIGHEST_DIFFUSIVITY = 2e-3; // In m²/s. Diamond, the best conductor, has 1.2e-3
    private static final double THICKEST = 5; // In metres. No wall or part is thicker
    private static final double WIDEST_PIXEL = 1; // In metres, on a wall or a part
    private static final double HOTTEST = 4300; // In kelvin. The most refractory carbides melt near 4,200
    private static final double FEWEST_COUNTS = 1700; // In kelvin. Whole numbers above steel's melting point are counts
    private static final double FAR_OFF = 3; // In stated deviations, which chance passes once in 370 times

    private Slips() {}

    /**
     * Bare numbers that no solid has. They are no slip in scaled units or in a survey, so there must be a reason to ask.
     *
     * @param ofHeat whether the options are those of a real body that conducts heat
     */
    public static List<Warning> unitsLeftOff(List<Constant> constants, boolean ofHeat) {
        boolean mixed = constants.stream().anyMatch(constant -> constant.written() == Constant.Written.WITH_UNIT);
        boolean small = constants.stream()
                .anyMatch(constant -> isDiffusivity(constant) && constant.value() <= HIGHEST_DIFFUSIVITY);
        List<Warning> warnings = new ArrayList<>();
        for (Constant constant : constants) {
            double longest = constant.kind() == Doubt.SPACING ? WIDEST_PIXEL : THICKEST;
            boolean length = Set.of(Doubt.SIZE, Doubt.DEPTH, Doubt.SPACING).contains(constant.kind());
            boolean unlikely = length
                    ? (ofHeat || (small && mixed)) && constant.value() >= longest
                    : (ofHeat || mixed) && isDiffusivity(constant) && constant.value() > HIGHEST_DIFFUSIVITY;
            if (unlikely && constant.written() == Constant.Written.BARE) {
                String value = brief(constant.value());
                String unit = length ? "m" : "m^2/s";
                warnings.add(new Warning(
                        "unit-missing",
                        constant.name() + " has no unit, so it was taken as " + value + " " + unit
                                + ", which no ordinary rig has. Did you mean " + value + "m" + unit + "? If not, write "
                                + value + unit + "."));
            }
        }
        return warnings;
    }

    private static boolean isDiffusivity(Constant constant) {
        return constant.name().equals(Option.DIFFUSIVITY.key());
    }

    /** Whether a solid can be at both temperatures. */
    public static boolean arePossible(double lowest, double highest, Temperature scale) {
        return scale.toKelvin(lowest) >= 0 && scale.toKelvin(highest) <= HOTTEST;
    }

    /**
     * For a result or readings that no body can have.
     *
     * @param level the readings' mean
     * @param whole whether they are all whole numbers
     */
    public static Optional<Warning> impossible(
            double lowest, double highest, double level, boolean whole, Temperature scale) {
        if (scale.toKelvin(level) > (whole ? FEWEST_COUNTS : HOTTEST)) {
            return Optional.of(
                    new Warning(
                            "raw-counts",
                            "The readings are about " + brief(level)
                                    + ", which is no likely temperature. If they are a camera's or a logger's raw counts, convert them to degrees first."));
        }
        boolean cold = scale.toKelvin(lowest) < 0;
        return arePossible(lowest, highest, scale)
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                "impossible-temperature",
                                "The result reaches " + brief(cold ? lowest : highest) + ", which is "
                                        + (cold ? "below absolute zero" : "hotter than any material can stand")
                                        + ". Check the readings' unit, and those of the lengths and the material's constants: a bare number is in SI units."));
    }

    /** For constants that the data has moved further than their doubts allow. */
    public static List<Warning> farOff(List<Constant> constants, Belief belief) {
        double[] mean = belief.mean();
        return IntStream.range(0, mean.length)
                .filter(i -> Math.abs(mean[i]) > FAR_OFF)
                .mapToObj(i -> new Warning(
                        "constant-off",
                        "The data puts " + constants.get(i).name() + " near "
                                + brief(constants.get(i).at(mean[i]))
                                + ", far outside the stated "
                                + brief(constants.get(i).value()) + " ± "
                                + brief(constants.get(i).sd())
                                + " (in SI units). Either that is wrong, or it makes up for something else that is."))
                .toList();
    }

    private static String brief(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString()
                : "infinity";
    }
}
