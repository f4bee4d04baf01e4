package io.farside.formats.raster;

import io.farside.formats.io.Limits;
import io.farside.formats.io.Numbers;
import io.farside.formats.io.Numbers.DecimalMark;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.Arrays;

/** Walks through text that is split by any white space, without holding its pieces. */
final class Words {
    private final String text;
    private int position;
    private int line = 1;

    Words(String text) {
        this.text = text;
    }

    /** The next word, without taking it; empty at the end. */
    String peek() {
        for (; position < text.length() && isSpace(text.charAt(position)); position++) {
            char c = text.charAt(position);
            line += c == '\n' || (c == '\r' && !text.startsWith("\n", position + 1)) ? 1 : 0;
        }
        int end = position;
        while (end < text.length() && !isSpace(text.charAt(end))) {
            end++;
        }
        return text.substring(position, end);
    }

    String next() {
        String word = peek();
        position += word.length();
        return word;
    }

    /** These formats never group thousands, so a comma is a decimal mark. */
    double number() {
        String word = next();
        String plain = Numbers.plain(word, word.indexOf(',') < 0 ? DecimalMark.POINT : DecimalMark.COMMA);
        if (plain != null) {
            return Double.parseDouble(plain);
        }
        if (word.isEmpty()) {
            throw refuse("the file ends before all that its header promises");
        }
        if (!Numbers.isMissing(word)) {
            throw refuse(Excerpt.of(word) + " is not a number");
        }
        return Double.NaN;
    }

    /** All that is left, which must fill the grid exactly. */
    double[] grid(double rows, double columns) {
        if (rows != Math.rint(rows) || columns != Math.rint(columns)) {
            throw new InvalidInputException(
                    "the numbers of rows and columns must be whole, not " + rows + " and " + columns);
        }
        int count = Limits.samples((long) rows, (long) columns);
        if (count > text.length() - position) {
            throw new InvalidInputException(
                    "the header promises " + count + " samples, but the file is too short for them");
        }
        double[] values = new double[count];
        Arrays.setAll(values, i -> number());
        if (!peek().isEmpty()) {
            throw refuse("there are more than the " + count + " samples that the header promises");
        }
        return values;
    }

    InvalidInputException refuse(String cause) {
        return new InvalidInputException("line " + line + ": " + cause);
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || c == '\u00A0';
    }
}
