package io.farside.solver.internal.options;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Every unit of length and time, for options, definitions and files alike. Sizes are exact decimals in SI. */
public enum Unit {
    KILOMETRE("km", 1, 0, "1e3", "kilomet(er|re)s?"),
    METRE("m", 1, 0, "1", "met(er|re)s?"),
    DECIMETRE("dm", 1, 0, "0.1", "decimet(er|re)s?"),
    CENTIMETRE("cm", 1, 0, "0.01", "centimet(er|re)s?"),
    MILLIMETRE("mm", 1, 0, "1e-3", "millimet(er|re)s?"),
    MICROMETRE("um", 1, 0, "1e-6", "[µμ]m|micromet(er|re)s?|microns?"),
    NANOMETRE("nm", 1, 0, "1e-9", "nanomet(er|re)s?"),
    INCH("in", 1, 0, "0.0254", "inch(es)?"),
    FOOT("ft", 1, 0, "0.3048", "foot|feet"),
    SURVEY_FOOT("US_survey_foot", 1, 0, "0.3048006096012192024384", "us_survey_f(oo|ee)t|us survey foot|ftus"),
    DAY("d", 0, 1, "86400", "days?|tage"),
    HOUR("h", 0, 1, "3600", "hrs?|hours?|std|stunden"),
    MINUTE("min", 0, 1, "60", "mins|minute[sn]?"),
    SECOND("s", 0, 1, "1", "secs?|seconds?|sek(unden)?"),
    MILLISECOND("ms", 0, 1, "1e-3", "msecs?|millis(ec(ond)?s?)?"),
    MICROSECOND("us", 0, 1, "1e-6", "[uµμ]s(ec)?|micros(ec(ond)?s?)?"),
    NANOSECOND("ns", 0, 1, "1e-9", "nanosec(ond)?s?"),
    RADIAN("rad", 0, 0, "1", "radians?"),
    ONE("1", 0, 0, "1", "1");

    private final String symbol;
    final int length;
    final int time;
    private final BigDecimal size;
    private final Pattern names;

    Unit(String symbol, int length, int time, String size, String names) {
        this.symbol = symbol;
        this.length = length;
        this.time = time;
        this.size = new BigDecimal(size);
        this.names = Pattern.compile(symbol + "|" + names);
    }

    /** By its exact symbol, as a setting must write it: there, Mm is not mm. */
    public static Optional<Unit> ofSymbol(String symbol) {
        return Arrays.stream(values())
                .filter(unit -> unit.symbol.equals(symbol))
                .findFirst();
    }

    /** A length or a time by any of the names that files give it, in any case. */
    public static Optional<Unit> named(Dimension dimension, String name) {
        String wanted = name.strip().toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(unit ->
                        unit.measures(dimension) && unit.names.matcher(wanted).matches())
                .findFirst();
    }

    public boolean measures(Dimension dimension) {
        return length == dimension.length && time == dimension.time;
    }

    public String symbol() {
        return symbol;
    }

    /** In metres or seconds. */
    public BigDecimal size() {
        return size;
    }
}
