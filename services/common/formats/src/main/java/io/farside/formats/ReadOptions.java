package io.farside.formats;

import io.farside.solver.InvalidInputException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers to what a file leaves ambiguous. Immutable. */
public final class ReadOptions {
    /**
     * One option, for building a command line or validating a definition.
     *
     * @param name in camelCase
     * @param label the form of its value
     */
    public record Option(String name, String label, String description) {}

    enum DecimalMark {
        AUTO,
        POINT,
        COMMA
    }

    enum Labels {
        AUTO,
        NONE,
        ROWS,
        COLUMNS,
        BOTH
    }

    enum BlankRows {
        AUTO,
        SKIP,
        MISSING
    }

    enum DateOrder {
        AUTO,
        DMY,
        MDY,
        YMD
    }

    private static final List<Option> OPTIONS = List.of(
            new Option("decimal", "point|comma", "The decimal mark, where the file leaves it open."),
            new Option("skipLines", "N", "Ignore the first N lines of a text file."),
            new Option("labels", "none|rows|columns|both", "Which of a matrix's rows and columns start with a label."),
            new Option("blankRows", "skip|missing", "Whether a blank row inside a matrix is spacing or lost samples."),
            new Option("column", "NAME", "The column of a table that holds the values."),
            new Option("coordinateUnit", "UNIT", "The unit of coordinates whose header gives none (default: m)."),
            new Option("noData", "MARK[,...]", "What marks a missing sample, such as -9999 or OPEN."),
            new Option("sheet", "NAME", "The sheet of a workbook, by its name or number."),
            new Option("variable", "NAME", "The variable of a NetCDF file, or the number of a TIFF's band or page."),
            new Option("timeColumn", "NAME", "The column of a log that holds the times, by its name or number."),
            new Option("timeUnit", "UNIT", "The unit of a log's times: ns, us, ms, s, min, h or d."),
            new Option("dateOrder", "dmy|mdy|ymd", "The order of day, month and year, where a log leaves it open."),
            new Option("timeZone", "ZONE", "The zone of times that state none, such as Europe/Berlin (default: UTC)."));

    private static final ReadOptions DEFAULTS = new ReadOptions(Map.of());

    final DecimalMark decimalMark;
    final Labels labels;
    final BlankRows blankRows;
    final int skipLines;
    final @Nullable String column;
    final @Nullable LengthUnit coordinateUnit;
    final NoData noData;
    final @Nullable String sheet;
    final @Nullable String variable;
    final @Nullable String timeColumn;
    final @Nullable TimeScale timeUnit;
    final DateOrder dateOrder;
    final @Nullable ZoneId timeZone;

    private ReadOptions(Map<String, String> given) {
        decimalMark = choice(given, "decimal", DecimalMark.values());
        labels = choice(given, "labels", Labels.values());
        blankRows = choice(given, "blankRows", BlankRows.values());
        column = given.get("column");
        String lines = given.getOrDefault("skipLines", "0").strip();
        if (!lines.matches("\\d{1,9}")) {
            throw new InvalidInputException("skipLines must be a whole number from 0, not " + Excerpt.of(lines));
        }
        skipLines = Integer.parseInt(lines);
        String unit = given.get("coordinateUnit");
        coordinateUnit = unit == null ? null : LengthUnit.parse(unit, "coordinateUnit");
        noData = NoData.parse(given.getOrDefault("noData", ""));
        sheet = given.get("sheet");
        variable = given.get("variable");
        timeColumn = given.get("timeColumn");
        timeUnit = given.containsKey("timeUnit") ? timeUnit(given.get("timeUnit")) : null;
        dateOrder = choice(given, "dateOrder", DateOrder.values());
        timeZone = given.containsKey("timeZone") ? timeZone(given.get("timeZone")) : null;
    }

    private static TimeScale timeUnit(String name) {
        return TimeScale.find(name)
                .orElseThrow(() -> new InvalidInputException(
                        "timeUnit must be ns, us, ms, s, min, h or d, not " + Excerpt.of(name)));
    }

    private static ZoneId timeZone(String name) {
        try {
            return ZoneId.of(name.strip());
        } catch (DateTimeException e) {
            throw new InvalidInputException(
                    "timeZone must be a zone such as Europe/Berlin or +01:00, not " + Excerpt.of(name), e);
        }
    }

    /** Everything is told from the content. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** Takes the entries named in {@link #options()} and leaves the others alone. */
    public static ReadOptions parse(Map<String, String> options) {
        return new ReadOptions(options);
    }

    public static List<Option> options() {
        return OPTIONS;
    }

    private static <E extends Enum<E>> E choice(Map<String, String> given, String name, E[] choices) {
        String text = given.getOrDefault(name, "auto");
        for (E choice : choices) {
            if (choice.name().equalsIgnoreCase(text.strip())) {
                return choice;
            }
        }
        throw new InvalidInputException(name + " must be one of "
                + Arrays.toString(choices).toLowerCase(Locale.ROOT) + ", not " + Excerpt.of(text));
    }
}
