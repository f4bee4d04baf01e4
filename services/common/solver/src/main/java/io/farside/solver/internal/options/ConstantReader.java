package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a problem's physical constants with their doubts, and keeps them. */
public final class ConstantReader {
    private static final double MOST_DOUBT = 2; // Of the value. A larger doubt has most likely lost its unit
    private static final double SURFACE_LAYER = 2e-3; // In metres. A sensor at depth 0 can be this far off

    /** A smaller doubt with a unit, after a value without, was most likely meant to lend it that unit. */
    private static final double LEAST_DOUBT = 1e-3;

    private final OptionReader given;
    private final Map<String, Double> shifts;
    private final boolean typical;
    private final Map<String, Constant> read = new LinkedHashMap<>();

    /** The constants named in {@code shifts} are read so many spreads up. */
    public ConstantReader(OptionReader given, Map<String, Double> shifts) {
        this.given = given;
        this.shifts = shifts;
        typical = given.choice(Option.DOUBT, "none", "typical").equals("typical");
    }

    public OptionReader options() {
        return given;
    }

    /** Those that have been read, in that order. */
    public List<Constant> all() {
        return List.copyOf(read.values());
    }

    public double required(Option option, Doubt kind) {
        return positive(option.key(), kind, option.dimension, given.requiredText(option));
    }

    public Optional<Double> optional(Option option, Doubt kind) {
        return given.text(option).map(text -> required(option, kind));
    }

    /** A position, which may be zero or negative. */
    public double signed(Option option, Doubt kind) {
        Quantity quantity = Quantity.of(given.requiredText(option));
        double value = option.dimension.parse(option.key(), quantity.value());
        given.notNegative(option.key(), option.dimension, Double.toString(Math.abs(value)));
        Optional<Double> sd = quantity.sd(
                option.key(), value, doubt -> option.dimension.parse("The doubt of " + option.key(), doubt));
        return keep(option.key(), kind, value, sd, kind.typical(value), Constant.Written.NEEDS_NONE);
    }

    public double positive(String name, Doubt kind, Dimension dimension, String text) {
        return keep(
                name,
                kind,
                dimension,
                text,
                given.positive(name, dimension, Quantity.of(text).value()));
    }

    /** {@code label} words its errors. */
    public double notNegative(String name, String label, Doubt kind, Dimension dimension, String text) {
        return keep(
                name,
                kind,
                dimension,
                text,
                given.notNegative(label, dimension, Quantity.of(text).value()));
    }

    /** The temperature of the surroundings, on the data's scale. */
    public double ambient(String neededFor) {
        String text = given.text(Option.AMBIENT)
                .orElseThrow(() ->
                        new InvalidInputException(neededFor + " needs ambient, the temperature of the surroundings."));
        return temperature(Option.AMBIENT.key(), Option.AMBIENT.key(), Doubt.AMBIENT, text);
    }

    /** A value on the data's scale, from text that may name another. */
    public double temperature(String name, String label, Doubt kind, String text) {
        Quantity quantity = Quantity.of(text);
        double value = Temperature.read(given, label, quantity.value());
        double degree = Temperature.ofData(given).orElse(Temperature.C).degree();
        double written =
                Temperature.named(quantity.value()).map(Temperature::degree).orElse(degree);
        Optional<Double> sd = quantity.sd(
                label,
                value,
                doubt -> Temperature.number("The doubt of " + label, doubt)
                        * Temperature.named(doubt).map(Temperature::degree).orElse(written)
                        / degree);
        return keep(name, kind, value, sd, kind.typical(0) / degree, Constant.Written.NEEDS_NONE);
    }

    /** What each sensor reads too high. A stated doubt is bare, in the data's unit, and the typical one is in kelvin. */
    public Constant offset() {
        Optional<Double> stated = given.notNegative(Option.CALIBRATION);
        Constant.Written written = stated.isPresent() ? Constant.Written.BARE : Constant.Written.WITH_UNIT;
        return constant(Option.CALIBRATION.key(), Doubt.OFFSET, 0, stated, Doubt.OFFSET.typical(0), written);
    }

    private double keep(String name, Doubt kind, Dimension dimension, String text, double value) {
        Quantity quantity = Quantity.of(text);
        Optional<Double> sd = quantity.sd(name, value, doubt -> dimension.parse("The doubt of " + name, doubt));
        boolean bare = Quantity.isBare(quantity.value());
        boolean lendsUnit = bare
                && !quantity.doubt()
                        .filter(doubt -> !doubt.endsWith("%"))
                        .map(Quantity::isBare)
                        .orElse(true);
        double most = MOST_DOUBT * (kind == Doubt.DEPTH ? Math.max(value, SURFACE_LAYER) : value);
        if (sd.filter(doubt -> doubt > most || (lendsUnit && doubt > 0 && doubt < LEAST_DOUBT * value))
                .isPresent()) {
            throw new InvalidInputException(
                    name + " is " + Excerpt.setting(text)
                            + ", whose doubt is out of all proportion. It may be up to 200%, and needs a unit of its own, as in 4mm+-0.4mm.");
        }
        Constant.Written written = dimension.length == 0 && dimension.time == 0
                ? Constant.Written.NEEDS_NONE
                : bare ? Constant.Written.BARE : Constant.Written.WITH_UNIT;
        return keep(name, kind, value, sd, kind.typical(value), written);
    }

    private double keep(
            String name, Doubt kind, double value, Optional<Double> sd, double usual, Constant.Written written) {
        Constant constant = constant(name, kind, value, sd, usual, written);
        read.put(name, constant);
        return constant.at(shifts.getOrDefault(name, 0.0));
    }

    private Constant constant(
            String name, Doubt kind, double value, Optional<Double> sd, double usual, Constant.Written written) {
        return new Constant(
                name, kind, value, sd.orElse(typical ? usual : 0), sd.isPresent() || typical ? 0 : usual, written);
    }
}
