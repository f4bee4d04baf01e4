package io.farside.formats.field;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One coordinate of a table's rows, in the digits that the file gave.
 *
 * @param spellings the distinct coordinates, of which a grid has few
 * @param codes for each row, its index in {@code spellings}
 */
public record CoordinateColumn(String title, List<String> spellings, int[] codes) {
    /** Head a grid of unknown spacing, so that counting cells is never read back as metres. */
    public static final List<String> INDEX_NAMES = List.of("x_index", "y_index", "z_index");

    private static final BigDecimal FULL_TURN = BigDecimal.valueOf(360);

    public static CoordinateColumn of(String title, String[] rows) {
        Map<String, Integer> seen = new LinkedHashMap<>();
        int[] codes = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            codes[i] = seen.computeIfAbsent(rows[i], spelling -> seen.size());
        }
        return new CoordinateColumn(title, List.copyOf(seen.keySet()), codes);
    }

    public String spelling(int row) {
        return spellings.get(codes[row]);
    }

    /** The value of each spelling. Adding zero turns -0.0 into 0.0. */
    public double[] distinctValues() {
        return spellings.stream()
                .mapToDouble(text -> Double.parseDouble(text) + 0.0)
                .toArray();
    }

    /** Longitudes that jump by a full turn, at the date line or at Greenwich, made to run on eastwards. */
    public CoordinateColumn asUnbrokenLongitudes() {
        double east = Arrays.stream(distinctValues()).max().orElse(0);
        Stream<String> unbroken = spellings.stream()
                .map(text -> east - Double.parseDouble(text) > 180
                        ? new BigDecimal(text)
                                .add(FULL_TURN, MathContext.DECIMAL128)
                                .toString()
                        : text);
        return new CoordinateColumn(title, unbroken.toList(), codes);
    }

    /** One unit in the last digit of the largest coordinate, whether decimals or significant digits were fixed. */
    double resolution() {
        int digits = spellings.stream()
                .mapToInt(text -> text.replaceAll("[eE].*|\\D", "")
                        .replaceFirst("^0+", "")
                        .length())
                .max()
                .orElse(0);
        double largest = Arrays.stream(distinctValues()).map(Math::abs).max().orElse(0);
        return Math.pow(10, Math.floor(Math.log10(largest)) + 1 - digits);
    }
}
