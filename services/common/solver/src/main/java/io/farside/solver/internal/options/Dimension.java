package io.farside.solver.internal.options;

import io.farside.solver.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A kind of physical quantity, which reads numbers such as 25mm or 2.01um^2/s into SI. */
public enum Dimension {
    NUMBER(0, 0, "a plain number, such as 0.5"),
    LENGTH(1, 0, "a length, such as 25mm"),
    TIME(0, 1, "a time, such as 2ms"),
    SPEED(1, -1, "a speed, such as 340m/s"),
    DIFFUSIVITY(2, -1, "a diffusivity, such as 12mm^2/s"),
    WAVENUMBER(-1, 0, "a wavenumber, such as 30rad/m");

    private record Unit(BigDecimal size, int length, int time) {}

    private static final Pattern QUANTITY =
            Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,4})?)\\s*(.*)");
    private static final Pattern FACTOR = Pattern.compile("\\s*([/*·]?)\\s*(\\p{L}+|1)(?:\\^?(-?\\d))?");
    private static final Map<String, Unit> UNITS = units();

    private final int length;
    private final int time;
    private final String example;

    Dimension(int length, int time, String example) {
        this.length = length;
        this.time = time;
        this.example = example;
    }

    private static Map<String, Unit> units() {
        Map<String, Unit> units = new HashMap<>();
        Map.of("km", "1e3", "m", "1", "dm", "0.1", "cm", "0.01", "mm", "1e-3", "um", "1e-6", "nm", "1e-9")
                .forEach((name, size) -> units.put(name, new Unit(new BigDecimal(size), 1, 0)));
        Map.of("in", "0.0254", "ft", "0.3048")
                .forEach((name, size) -> units.put(name, new Unit(new BigDecimal(size), 1, 0)));
        Map.of("d", "86400", "h", "3600", "min", "60", "s", "1", "ms", "1e-3", "us", "1e-6", "ns", "1e-9")
                .forEach((name, size) -> units.put(name, new Unit(new BigDecimal(size), 0, 1)));
        units.put("rad", new Unit(BigDecimal.ONE, 0, 0));
        units.put("1", new Unit(BigDecimal.ONE, 0, 0));
        return Map.copyOf(units);
    }

    /** Decimal arithmetic makes 25mm the very same double as 0.025. */
    public double parse(String option, String text) {
        Matcher quantity = QUANTITY.matcher(text.strip().replace('−', '-'));
        if (!quantity.matches()) {
            throw refusal(option, text, "");
        }
        BigDecimal value = new BigDecimal(quantity.group(1));
        String unit = quantity.group(2)
                .replace('µ', 'u')
                .replace('μ', 'u')
                .replace("²", "2")
                .replace("**", "^");
        if (unit.matches(",\\d.*")) {
            throw refusal(option, text, " Write decimals with a point.");
        }
        int lengthPower = 0;
        int timePower = 0;
        Matcher factor = FACTOR.matcher(unit);
        for (int at = 0; at < unit.length(); at = factor.end()) {
            Unit known = factor.region(at, unit.length()).lookingAt() ? UNITS.get(factor.group(2)) : null;
            if (known == null) {
                throw refusal(option, text, " The unit '" + quantity.group(2) + "' is not known here.");
            }
            int power = (factor.group(3) == null ? 1 : Integer.parseInt(factor.group(3)))
                    * (factor.group(1).equals("/") ? -1 : 1);
            value = value.multiply(known.size().pow(power, MathContext.DECIMAL128));
            lengthPower += power * known.length();
            timePower += power * known.time();
        }
        if (!unit.isEmpty() && (this == NUMBER || lengthPower != length || timePower != time)) {
            throw refusal(option, text, "");
        }
        if (Double.isInfinite(value.doubleValue())) {
            throw refusal(option, text, " It is too large.");
        }
        return value.doubleValue();
    }

    private InvalidInputException refusal(String option, String text, String detail) {
        return new InvalidInputException(option + " must be " + example + ", but is '" + text + "'." + detail);
    }
}
