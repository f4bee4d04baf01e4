package io.farside.formats;

import io.farside.solver.InvalidInputException;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;

/** The unit of a table's coordinates. */
record LengthUnit(String symbol, double metres) {
    static final LengthUnit METRE = new LengthUnit("m", 1);

    static Optional<LengthUnit> find(String text) {
        String name = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("met(er|re)s?$", "metre");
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
                    default -> null;
                });
    }

    static LengthUnit parse(String text, String place) {
        return find(text)
                .orElseThrow(() -> new InvalidInputException(place + ": " + Excerpt.of(text)
                        + " is not a unit of length; use km, m, cm, mm, um, nm, in or ft"));
    }
}
