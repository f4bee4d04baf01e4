package io.farside.formats.field;

import io.farside.formats.io.Numbers;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernels;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the user says marks a missing sample: numbers such as -9999, or words such as OPEN. */
public record NoData(Set<String> words, double[] numbers) {
    private static final double[] USUAL_MARKS = {-999, -999.9, -999.25, -9999, -9999.9, -99999, -7999, -6999, 9.9e37};

    static NoData parse(String list) {
        Set<String> words = new HashSet<>();
        DoubleStream.Builder numbers = DoubleStream.builder();
        for (String mark : list.split(",", -1)) {
            String plain = Numbers.plain(mark.strip());
            if (plain != null) {
                numbers.add(Double.parseDouble(plain));
            } else if (!mark.isBlank()) {
                words.add(mark.strip().toLowerCase(Locale.ROOT));
            }
        }
        return new NoData(words, numbers.build().toArray());
    }

    public boolean isMark(String cell) {
        return !words.isEmpty() && words.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Turns the marked values into NaN. Where no mark was given, the result warns of a usual one. */
    public Optional<String> blank(double[] values) {
        if (numbers.length == 0 && words.isEmpty()) {
            return usualMarkIn(values);
        }
        Arrays.setAll(values, i -> isAmong(values[i], numbers) ? Double.NaN : values[i]);
        return Optional.empty();
    }

    /** No reading is taken at a height such as -9999, so there a usual mark is missing too, unless the user says none. */
    public Optional<String> blankHeights(double[] heights) {
        if (numbers.length > 0) {
            blank(heights);
        }
        int[] marked = IntStream.range(0, words.contains("none") ? 0 : heights.length)
                .filter(i -> isAmong(heights[i], USUAL_MARKS))
                .toArray();
        if (marked.length == 0) {
            return Optional.empty();
        }
        String mark = spell(heights[marked[0]]);
        Arrays.stream(marked).forEach(i -> heights[i] = Double.NaN);
        return Optional.of("a height of " + mark + " (" + marked.length
                + " found) is taken to mark a missing one; if it is real, give --no-data none");
    }

    private static String spell(double mark) {
        return Numbers.spell(mark).replaceFirst("\\.0$", "");
    }

    private static Optional<String> usualMarkIn(double[] values) {
        int suspects = 0;
        double suspect = 0;
        Kernel scan = Kernels.forSamples(values.length);
        for (int i = 0; (i = scan.firstOutside(values, i, values.length, -999, 1e37)) < values.length; i++) {
            if (isAmong(values[i], USUAL_MARKS)) {
                suspects++;
                suspect = values[i];
            }
        }
        if (suspects == 0) {
            return Optional.empty();
        }
        String mark = spell(suspect);
        return Optional.of(mark + " (" + suspects + " found) often marks a missing sample, but was read as a number;"
                + " give --no-data=" + mark + " or --no-data none");
    }

    /** Blanks a mark that a header states in text, perhaps with fewer digits than the samples have. */
    public static void blankRounded(double[] values, double mark) {
        double[] marks = {mark};
        // No measurement comes near the largest float, so there the digits need not agree.
        double tolerance = Math.abs(mark) > 1e30 && Double.isFinite(mark) ? 1e-5 * Math.abs(mark) : 0;
        Arrays.setAll(
                values,
                i -> isAmong(values[i], marks) || Math.abs(values[i] - mark) < tolerance ? Double.NaN : values[i]);
    }

    /** The file may have held the mark in single precision. */
    private static boolean isAmong(double value, double[] marks) {
        for (double mark : marks) {
            if (value == mark || (value != 0 && value == (float) mark)) {
                return true;
            }
        }
        return false;
    }
}
