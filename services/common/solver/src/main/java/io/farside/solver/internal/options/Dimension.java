package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A kind of physical quantity, which reads numbers such as 25mm or 2.01um^2/s into SI. */
public enum Dimension {
    NUMBER(0, 0, "a plain number, such as 0.5"),
    LENGTH(1, 0, "a length, such as 25mm"),
    TIME(0, 1, "a time, such as 2ms"),
    RATE(0, -1, "a rate, such as 0.01/s"),
    SPEED(1, -1, "a speed, such as 340m/s"),
    DIFFUSIVITY(2, -1, "a diffusivity, such as 12mm^2/s"),
    WAVENUMBER(-1, 0, "a wavenumber, such as 30rad/m"),
    CONDUCTIVITY(0, 0, "a number in W/m/K, such as 45");

    private static final Pattern QUANTITY =
            Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,4})?)\\s*(.*)");
    private static final Pattern FACTOR = Pattern.compile("\\s*([/*·]?)\\s*(\\p{L}+|1)(?:\\^?(-?\\d))?");
    private static final Pattern PER_METRE_KELVIN = Pattern.compile("W/(m/K|m[ .*·]?K|\\(m[ .*·]?K\\))");

    final int length;
    final int time;
    private final String example;

    Dimension(int length, int time, String example) {
        this.length = length;
        this.time = time;
        this.example = example;
    }

    /** Decimal arithmetic makes 25mm the very same double as 0.025. */
    public double parse(String option, String text) {
        return exactly(option, text).doubleValue();
    }

    /** The same before it is rounded, so that ten windows of 0.1s are exactly a second. */
    public BigDecimal exactly(String option, String text) {
        Matcher quantity = QUANTITY.matcher(text.strip().replace('−', '-'));
        if (!quantity.matches()) {
            throw refusal(option, text, "");
        }
        if (Quantity.of(text).doubt().isPresent()) {
            throw refusal(option, text, " It cannot carry a doubt.");
        }
        BigDecimal value = new BigDecimal(quantity.group(1));
        String unit =
                quantity.group(2).replaceAll("[µμ]", "u").replace("²", "2").replace("**", "^");
        if (this == CONDUCTIVITY && PER_METRE_KELVIN.matcher(unit).matches()) {
            unit = "";
        }
        if (unit.matches(",\\d.*")) {
            throw refusal(option, text, " Write decimals with a point.");
        }
        int lengthPower = 0;
        int timePower = 0;
        Matcher factor = FACTOR.matcher(unit);
        for (int at = 0; at < unit.length(); at = factor.end()) {
            Unit known = Unit.ofSymbol(factor.region(at, unit.length()).lookingAt() ? factor.group(2) : "")
                    .orElseThrow(() -> refusal(
                            option, text, " The unit " + Excerpt.setting(quantity.group(2)) + " is not known here."));
            int power = (factor.group(3) == null ? 1 : Integer.parseInt(factor.group(3)))
                    * (factor.group(1).equals("/") ? -1 : 1);
            value = value.multiply(known.size().pow(power, MathContext.DECIMAL128));
            lengthPower += power * known.length;
            timePower += power * known.time;
        }
        if (!unit.isEmpty() && ((length == 0 && time == 0) || lengthPower != length || timePower != time)) {
            throw refusal(option, text, "");
        }
        if (Double.isInfinite(value.doubleValue())) {
            throw refusal(option, text, " It is too large.");
        }
        return value;
    }

    private InvalidInputException refusal(String option, String text, String detail) {
        return new InvalidInputException(
                option + " must be " + example + ", but is " + Excerpt.setting(text) + "." + detail);
    }
}
