package io.farside.solver.internal.options;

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
                        .flatMap(text -> named(Quantity.of(text).value())));
    }

    /** The scale that ends a value's text. */
    static Optional<Temperature> named(String text) {
        return Optional.of(WITH_UNIT.matcher(text)).filter(Matcher::matches).map(match -> valueOf(match.group(2)));
    }

    /** The number before it. */
    static double number(String name, String text) {
        Matcher match = WITH_UNIT.matcher(text);
        return Dimension.NUMBER.parse(name, match.matches() ? match.group(1) : text);
    }

    /** A value on the data's scale, from text that may name another. */
    static double read(OptionReader given, String name, String text) {
        double value = number(name, text);
        Temperature data = ofData(given).or(() -> named(text)).orElse(C);
        Temperature written = named(text).orElse(data);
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
