package io.farside.formats;

import io.farside.solver.InvalidInputException;
import java.util.List;

/**
 * One line of a text file. It is split on demand, as keeping every cell would take ten times the file's size.
 *
 * @param indent how many of a sheet's columns lie to the left of the text
 */
record Row(int line, String text, Separator separator, int indent) {
    Row(int line, String text, Separator separator) {
        this(line, text, separator, 0);
    }

    List<String> cells() {
        return separator.split(text);
    }

    boolean isBlank() {
        return !text.strip().equals("\"\"") && filledWidth(cells()) == 0;
    }

    /** The number of cells, not counting empty ones at the end. */
    static int filledWidth(List<String> cells) {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    InvalidInputException refuse(String cause) {
        return new InvalidInputException("line " + line + " " + cause);
    }

    InvalidInputException refuse(int column, String cause) {
        return new InvalidInputException("line " + line + ", column " + (indent + column + 1) + ": " + cause);
    }
}
