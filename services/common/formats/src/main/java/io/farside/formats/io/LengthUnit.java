package io.farside.formats.io;

import io.farside.formats.field.Ruler;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The unit of coordinates. Degrees have no length until the latitude is known, so theirs is NaN. */
public record LengthUnit(String symbol, double metres) {
    public static final LengthUnit METRE = new LengthUnit("m", 1);
    public static final LengthUnit DEGREE = new LengthUnit(Ruler.DEGREES, Double.NaN);

    private static final Pattern MULTIPLE = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,20})?(?:e-?\\d\\d?)?) (?:m|metre)");

    /** By its usual symbol, if it has one. */
    public static LengthUnit ofMetres(double metres) {
        if (Double.isNaN(metres)) {
            return DEGREE;
        }
        return Stream.of("km", "m", "cm", "mm", "um", "nm", "in", "ft", "us_survey_foot")
                .flatMap(symbol -> find(symbol).stream())
                .filter(unit -> Math.abs(unit.metres / metres - 1) < 1e-9)
                .findFirst()
                .orElseGet(() -> new LengthUnit(Numbers.spell(metres) + " m", metres));
    }

    public boolean isDegrees() {
        return Double.isNaN(metres);
    }

    /** The two feet differ by two parts in a million. */
    public boolean isCloseTo(LengthUnit other) {
        return isDegrees() ? other.isDegrees() : Math.abs(metres / other.metres - 1) < 1e-5;
    }

    public static Optional<LengthUnit> find(String text) {
        String name = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("met(er|re)s?$", "metre");
        Matcher multiple = MULTIPLE.matcher(name);
        if (multiple.matches() && Double.parseDouble(multiple.group(1)) > 0) {
            return Optional.of(ofMetres(Double.parseDouble(multiple.group(1))));
        }
        return Optional.ofNullable(
                switch (name) {
                    case "km", "kilometre" -> new LengthUnit("km", 1e3);
                    case "m", "metre" -> METRE;
                    case "cm", "centimetre" -> new LengthUnit("cm", 1e-2);
                    case "mm", "millimetre" -> new LengthUnit("mm", 1e-3);
                    case "um", "μm", "micrometre", "micron", "microns" -> new LengthUnit("um", 1e-6);
                    case "nm", "nanometre" -> new LengthUnit("nm", 1e-9);
                    case "in", "inch", "inches" -> new LengthUnit("in", 0.0254);
                    case "ft", "foot", "feet" -> new LengthUnit("ft", 0.3048);
                    case "us_survey_foot", "us_survey_feet", "us survey foot", "ftus" ->
                        new LengthUnit("US_survey_foot", 1200.0 / 3937);
                    default -> null;
                });
    }

    public static LengthUnit parse(String text, String place) {
        return find(text)
                .orElseThrow(() -> new InvalidInputException(place + ": " + Excerpt.of(text)
                        + " is not a unit of length; use km, m, cm, mm, um, nm, in or ft"));
    }
}
