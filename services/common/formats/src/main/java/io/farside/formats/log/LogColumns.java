package io.farside.formats.log;

import io.farside.formats.io.Limits;
import io.farside.formats.io.Numbers;
import io.farside.formats.text.CellParser;
import io.farside.formats.text.Row;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers a log's readings row by row, and then tells the sensors' columns from those of remarks and counters. */
final class LogColumns {
    private static final Pattern COUNTER = Pattern.compile("(?i)#|record|index|no\\.?|nr\\.?|unnamed: 0");
    private static final Pattern HOBO =
            Pattern.compile("([^,]+), ([^(]{1,16}?)(?: \\((?:LGR S/N|.*?#).*?(?:LBL: (.*))?\\))?");
    private static final Pattern WITH_UNIT =
            Pattern.compile("(.*?\\S)(?: ?[(（\\[]([^()\\[\\]]+)[)）\\]]| ?/ ?(°?[CFK]))");

    /** What loggers write for a broken or overloaded sensor. */
    private static final Pattern OUT_OF_RANGE = Pattern.compile("(?i)[-+]?(inf|infinity|over|ovld|overload)");

    /** The patterns above are slow on a longer one. */
    private static final int LONGEST_HEADING = 256;

    private final List<String> headings;
    private final List<String> units;
    private final int[] columns;
    private final CellParser parser;

    private final double[][] values;
    private final int[] numbers;
    private final int[] texts;
    private final int[] gaps;
    private final Map<Integer, InvalidInputException> firstFaults = new HashMap<>();

    LogColumns(List<String> headings, List<String> units, int[] columns, int rows, CellParser parser) {
        if (columns.length == 0) {
            throw new InvalidInputException("the log has no column beside its times");
        }
        Limits.samples(rows, columns.length);
        this.headings = headings;
        this.units = units;
        this.columns = columns;
        this.parser = parser;

        values = new double[columns.length][rows];
        numbers = new int[columns.length];
        texts = new int[columns.length];
        gaps = new int[columns.length];
    }

    /** The heading without its unit. */
    static String nameOf(String heading) {
        return describe(heading, "", new double[0]).name();
    }

    void add(int index, Row row, List<String> cells) {
        for (int i = 0; i < columns.length; i++) {
            String cell = Row.cell(cells, columns[i]);
            String plain = Numbers.plain(cell, parser.mark());
            double value = plain == null || parser.noData().isMark(cell) ? Double.NaN : Double.parseDouble(plain);
            values[i][index] = value;
            if (Double.isFinite(value)) {
                numbers[i]++;
            } else if (Numbers.isMissing(cell)
                    || parser.noData().isMark(cell)
                    || OUT_OF_RANGE.matcher(cell).matches()) {
                gaps[i] += cell.isEmpty() ? 0 : 1;
            } else if (texts[i]++ == 0) {
                String cause = Numbers.isNumber(cell)
                        ? " is too large, or does not fit the decimal mark of the other numbers"
                        : " is not a number; if it marks a gap, give it with --no-data";
                firstFaults.put(i, row.refuse(columns[i], Excerpt.of(cell) + cause));
            }
        }
    }

    List<Log.Column> finish(List<String> notes) {
        List<Log.Column> sensors = new ArrayList<>();
        List<Integer> places = new ArrayList<>();
        for (int i = 0; i < columns.length; i++) {
            String heading = headings.get(columns[i]);
            InvalidInputException fault = firstFaults.get(i);
            if (fault != null && numbers[i] >= texts[i]) {
                throw fault;
            }
            if (fault != null && numbers[i] > 0) {
                notes.add("the column " + Excerpt.of(heading) + " is mostly text, and was left out: "
                        + fault.getMessage());
            }
            if (fault == null
                    && numbers[i] + gaps[i] > 0
                    && !COUNTER.matcher(heading).matches()) {
                parser.noData()
                        .blank(values[i])
                        .ifPresent(note -> notes.add("in " + Excerpt.of(heading) + ", " + note));
                String unit = Row.cell(units, columns[i]).replaceAll("^[(\\[]|[)\\]]$", "");
                sensors.add(describe(heading, unit, values[i]));
                places.add(columns[i] + 1);
            }
        }
        if (sensors.isEmpty()) {
            throw new InvalidInputException("no values: no column beside the times holds numbers");
        }
        List<Log.Column> named = withDistinctNames(sensors, places);
        // A dead sensor's column is blank throughout a part of a log. It must not take a name from one that is read.
        for (int i = 0; i < columns.length; i++) {
            Log.Column blank = describe(headings.get(columns[i]), Row.cell(units, columns[i]), values[i]);
            if (numbers[i] + gaps[i] + texts[i] == 0
                    && !blank.name().isEmpty()
                    && !COUNTER.matcher(blank.heading()).matches()
                    && Stream.concat(sensors.stream(), named.stream())
                            .noneMatch(other -> other.name().equalsIgnoreCase(blank.name()))) {
                named.add(blank);
            }
        }
        return named;
    }

    private static Log.Column describe(String heading, String unit, double[] values) {
        if (heading.length() < LONGEST_HEADING) {
            Matcher hobo = HOBO.matcher(heading);
            if (unit.isEmpty() && hobo.matches()) {
                return new Log.Column(hobo.group(hobo.group(3) == null ? 1 : 3), heading, hobo.group(2), values);
            }
            Matcher match = WITH_UNIT.matcher(heading);
            // Above a row of units, brackets more often number a channel, as in TC(1).
            if (match.matches() && (unit.isEmpty() || unit.equals(match.group(2)))) {
                return new Log.Column(match.group(1), heading, match.group(match.group(2) == null ? 3 : 2), values);
            }
        }
        return new Log.Column(heading, heading, unit, values);
    }

    /** A name that is shared or absent gets its column's number, as in Temp#3. */
    private static List<Log.Column> withDistinctNames(List<Log.Column> sensors, List<Integer> places) {
        Map<String, Long> uses =
                sensors.stream().collect(Collectors.groupingBy(Log.Column::name, Collectors.counting()));
        List<Log.Column> named = new ArrayList<>();
        for (int i = 0; i < sensors.size(); i++) {
            Log.Column column = sensors.get(i);
            boolean distinct = !column.name().isEmpty() && uses.getOrDefault(column.name(), 0L) == 1;
            String name = distinct ? column.name() : column.name() + "#" + places.get(i);
            named.add(new Log.Column(name, column.heading(), column.unit(), column.values()));
        }
        return named;
    }
}
