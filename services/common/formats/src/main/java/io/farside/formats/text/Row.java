package io.farside.formats.text;

import io.farside.solver.InvalidInputException;
import java.util.List;

/**
 * One line of a text file. It is split on demand, as keeping every cell would take ten times the file's size.
 *
 * @param indent how many of a sheet's columns lie to the left of the text
 */
public record Row(int line, String text, Separator separator, int indent) {
    public Row(int line, String text, Separator separator) {
        this(line, text, separator, 0);
    }

    public List<String> cells() {
        return separator.split(text);
    }

    public boolean isBlank() {
        return !text.strip().equals("\"\"") && filledWidth(cells()) == 0;
    }

    /** The number of cells, not counting empty ones at the end. */
    public static int filledWidth(List<String> cells) {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    public InvalidInputException refuse(String cause) {
        return new InvalidInputException("line " + line + " " + cause);
    }

    public InvalidInputException refuse(int column, String cause) {
        return new InvalidInputException("line " + line + ", column " + (indent + column + 1) + ": " + cause);
    }
}
