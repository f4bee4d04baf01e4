package io.farside.formats.io;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Excerpt;
import io.farside.solver.internal.options.Unit;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The unit of coordinates. Degrees have no length until the latitude is known, so theirs is NaN. */
public record LengthUnit(String symbol, double metres) {
    public static final LengthUnit METRE = of(Unit.METRE);
    public static final LengthUnit DEGREE = new LengthUnit("deg", Double.NaN);

    /** Files state a unit's length to ten digits or more. */
    public static final double SAME_SIZE = 1e-9;

    /** The two feet differ by two parts in a million. */
    private static final double CLOSE_SIZE = 1e-5;

    private static final Pattern MULTIPLE =
            Pattern.compile("(\\d{1,9}(?:\\.\\d{1,20})?(?:e-?\\d\\d?)?) (?:m|met(?:er|re)s?)");

    private static LengthUnit of(Unit unit) {
        return new LengthUnit(unit.symbol(), unit.size().doubleValue());
    }

    /** Decimetres are left out: in a heading such as x_Dm, those letters are more likely a name. */
    private static boolean isUsual(Unit unit) {
        return unit.measures(Dimension.LENGTH) && unit != Unit.DECIMETRE;
    }

    /** By its usual symbol, if it has one. */
    public static LengthUnit ofMetres(double metres) {
        if (Double.isNaN(metres)) {
            return DEGREE;
        }
        return Arrays.stream(Unit.values())
                .filter(LengthUnit::isUsual)
                .map(LengthUnit::of)
                .filter(unit -> Math.abs(unit.metres / metres - 1) < SAME_SIZE)
                .findFirst()
                .orElseGet(() -> new LengthUnit(Numbers.spell(metres) + " m", metres));
    }

    public boolean isDegrees() {
        return Double.isNaN(metres);
    }

    public boolean isCloseTo(LengthUnit other) {
        return isDegrees() ? other.isDegrees() : Math.abs(metres / other.metres - 1) < CLOSE_SIZE;
    }

    public static Optional<LengthUnit> find(String text) {
        String name = Normalizer.normalize(text, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
        Matcher multiple = MULTIPLE.matcher(name);
        if (multiple.matches() && Double.parseDouble(multiple.group(1)) > 0) {
            return Optional.of(ofMetres(Double.parseDouble(multiple.group(1))));
        }
        return Unit.named(Dimension.LENGTH, name).filter(LengthUnit::isUsual).map(LengthUnit::of);
    }

    public static LengthUnit parse(String text, String place) {
        return find(text)
                .orElseThrow(() -> new InvalidInputException(place + ": " + Excerpt.of(text)
                        + " is not a unit of length; use km, m, cm, mm, um, nm, in or ft"));
    }
}
