package io.farside.formats.field;

import io.farside.formats.io.LengthUnit;
import io.farside.formats.io.Numbers.DecimalMark;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Excerpt;
import io.farside.solver.internal.options.Unit;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers to what a file leaves ambiguous. Immutable. */
public final class ReadOptions {
    public enum Labels {
        AUTO,
        NONE,
        ROWS,
        COLUMNS,
        BOTH
    }

    public enum BlankRows {
        AUTO,
        SKIP,
        MISSING
    }

    public enum DateOrder {
        AUTO,
        DMY,
        MDY,
        YMD
    }

    private static final List<OptionInfo> OPTIONS = List.of(
            new OptionInfo("decimal", "point|comma", "The decimal mark, where the file leaves it open."),
            new OptionInfo("skipLines", "N", "Ignore the first N lines of a text file."),
            new OptionInfo(
                    "labels", "none|rows|columns|both", "Which of a matrix's rows and columns start with a label."),
            new OptionInfo(
                    "blankRows", "skip|missing", "Whether a blank row inside a matrix is spacing or lost samples."),
            new OptionInfo("column", "NAME", "The column of a table that holds the values."),
            new OptionInfo(
                    "coordinateUnit", "UNIT", "The unit of coordinates whose file states none, or deg (default: m)."),
            new OptionInfo("noData", "MARK[,...]", "What marks a missing sample, such as -9999 or OPEN."),
            new OptionInfo("sheet", "NAME", "The sheet of a workbook, by its name or number."),
            new OptionInfo("variable", "NAME", "The variable of a NetCDF file."),
            new OptionInfo("slice", "N", "Which band or page of a TIFF, or time step of a NetCDF variable, from 1."),
            new OptionInfo("timeColumn", "NAME", "The column of a log that holds the times, by its name or number."),
            new OptionInfo("timeUnit", "UNIT", "The unit of a log's times: ns, us, ms, s, min, h or d."),
            new OptionInfo("dateOrder", "dmy|mdy|ymd", "The order of day, month and year, where a log leaves it open."),
            new OptionInfo(
                    "timeZone", "ZONE", "The zone of times that state none, such as Europe/Berlin (default: UTC)."));

    private static final ReadOptions DEFAULTS = parse(Map.of());

    public final DecimalMark decimalMark;
    public final Labels labels;
    public final BlankRows blankRows;
    public final int skipLines;
    public final @Nullable String column;
    public final @Nullable LengthUnit coordinateUnit;
    public final NoData noData;
    public final @Nullable String sheet;
    public final @Nullable String variable;
    public final @Nullable String timeColumn;
    public final @Nullable Unit timeUnit;
    public final DateOrder dateOrder;
    public final @Nullable ZoneId timeZone;

    /** From 1; 0 if not given. */
    public final int slice;

    /** What the file is read for, if not for measured values. */
    public final @Nullable Companion companion;

    /** From a .prj file beside the input. */
    final @Nullable Georeference projection;

    private final Map<String, String> given;
    private final boolean describing;

    private ReadOptions(
            Map<String, String> given,
            @Nullable Georeference projection,
            @Nullable Companion companion,
            boolean describing) {
        this.companion = companion;
        this.given = new HashMap<>(given);
        this.projection = projection;
        this.describing = describing;
        decimalMark = choice(given, "decimal", DecimalMark.values());
        labels = choice(given, "labels", Labels.values());
        blankRows = choice(given, "blankRows", BlankRows.values());
        column = given.get("column");
        skipLines = wholeNumber(given, "skipLines", 0);
        slice = wholeNumber(given, "slice", 1);
        coordinateUnit = given.containsKey("coordinateUnit") ? coordinateUnit(given.get("coordinateUnit")) : null;
        noData = NoData.parse(given.getOrDefault("noData", ""));
        sheet = given.get("sheet");
        variable = given.get("variable");
        timeColumn = given.get("timeColumn");
        timeUnit = given.containsKey("timeUnit") ? timeUnit(given.get("timeUnit")) : null;
        dateOrder = choice(given, "dateOrder", DateOrder.values());
        timeZone = given.containsKey("timeZone") ? timeZone(given.get("timeZone")) : null;
    }

    private static int wholeNumber(Map<String, String> given, String name, int least) {
        String text = given.get(name);
        if (text == null) {
            return 0;
        }
        if (!text.strip().matches("\\d{1,9}") || Integer.parseInt(text.strip()) < least) {
            throw new InvalidInputException(
                    name + " must be a whole number from " + least + ", not " + Excerpt.of(text));
        }
        return Integer.parseInt(text.strip());
    }

    private static LengthUnit coordinateUnit(String name) {
        return name.matches("(?i)deg(rees?)?") ? LengthUnit.DEGREE : LengthUnit.parse(name, "coordinateUnit");
    }

    private static Unit timeUnit(String name) {
        return Unit.named(Dimension.TIME, name)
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
        return new ReadOptions(options, null, null, false);
    }

    public static List<OptionInfo> options() {
        return OPTIONS;
    }

    public ReadOptions withProjection(Georeference reference) {
        return new ReadOptions(given, reference, companion, describing);
    }

    /** For the file of this input. {@code column} and {@code variable} name the measured values, not a companion. */
    public ReadOptions forInput(String name) {
        Map<String, String> own = new HashMap<>(given);
        own.keySet().removeAll(List.of("column", "variable"));
        return Companion.headed(name)
                .map(sought -> new ReadOptions(own, projection, sought, describing))
                .orElse(this);
    }

    /** For showing a file, where nothing is computed from its lengths. */
    public ReadOptions describing() {
        return new ReadOptions(given, projection, companion, true);
    }

    public void refuseUnlessDescribing(String cause, List<String> notes) {
        if (!describing) {
            throw new InvalidInputException(cause);
        }
        notes.add("cannot be solved as it is: " + cause);
    }

    /** The index, from 0, among {@code count} bands, pages or steps. */
    public int chooseSlice(long count, String what) {
        if (slice > count || (slice == 0 && count > 1)) {
            throw new InvalidInputException(
                    "the number of " + what + " is " + count + "; choose one with --slice, from 1 to " + count);
        }
        return Math.max(0, slice - 1);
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
