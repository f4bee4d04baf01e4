package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A scale of temperature. */
public enum Temperature {
    C(1, 273.15),
    K(1, 0),
    F(5.0 / 9, 459.67);

    private static final Pattern WITH_UNIT = Pattern.compile("(.*?)\\s*(?:°|deg)?([CKF])");

    /** Degrees Celsius beside an ambient in kelvin look like a body far colder than its surroundings. */
    private static final double COLDEST_SHARE_OF_AMBIENT = 0.6;

    private final double degree;
    private final double belowZero;

    Temperature(double degree, double belowZero) {
        this.degree = degree;
        this.belowZero = belowZero;
    }

    /** The data's scale, if temperatureUnit gives it. */
    public static Optional<Temperature> stated(OptionReader given) {
        return given.text(Option.TEMPERATURE_UNIT)
                .map(text -> text.replace("°", ""))
                .filter(text -> !text.isEmpty())
                .map(text -> OptionReader.oneOf(
                        Option.TEMPERATURE_UNIT.key(),
                        text.length() == 1 ? text.toUpperCase(Locale.ROOT) : text,
                        List.of(values()),
                        Temperature::name));
    }

    /** The data's scale: the one stated, or else the one that ambient is written in. */
    public static Optional<Temperature> ofData(OptionReader given) {
        return stated(given)
                .or(() -> given.text(Option.AMBIENT)
                        .map(WITH_UNIT::matcher)
                        .filter(Matcher::matches)
                        .map(match -> valueOf(match.group(2))));
    }

    /** The surroundings' temperature on the data's scale. */
    public static double ambient(OptionReader given, String neededFor) {
        String text = given.text(Option.AMBIENT)
                .orElseThrow(() ->
                        new InvalidInputException(neededFor + " needs ambient, the temperature of the surroundings."));
        return read(given, Option.AMBIENT.key(), text);
    }

    /** A value on the data's scale, from text that may name another. */
    public static double read(OptionReader given, String name, String text) {
        Matcher match = WITH_UNIT.matcher(text);
        if (!match.matches()) {
            return Dimension.NUMBER.parse(name, text);
        }
        double value = Dimension.NUMBER.parse(name, match.group(1));
        Temperature written = valueOf(match.group(2));
        Temperature data = ofData(given).orElse(written);
        return data == written ? value : written.toKelvin(value) / data.degree - data.belowZero;
    }

    /** In kelvin. */
    public double degree() {
        return degree;
    }

    public double toKelvin(double value) {
        return (value + belowZero) * degree;
    }

    /** Whether a reading can be on this scale, where only the way that ambient was written says that it is. */
    public boolean suits(double reading, double ambient) {
        return this != K || !(reading < COLDEST_SHARE_OF_AMBIENT * ambient);
    }
}
