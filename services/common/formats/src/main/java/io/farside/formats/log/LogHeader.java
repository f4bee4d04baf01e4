package io.farside.formats.log;

import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Numbers;
import io.farside.formats.io.TimeScale;
import io.farside.formats.text.Row;
import io.farside.formats.text.WrittenTime;
import io.farside.solver.internal.options.Excerpt;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Where a log's headings and times are.
 *
 * @param units one for each column, as far as a row of units gives them
 * @param timeColumns one, or a date and a time of day
 * @param firstData the index of the first row of readings
 */
public record LogHeader(List<String> headings, List<String> units, List<Integer> timeColumns, int firstData) {
    private static final int MAX_ROWS_ABOVE_DATA = 500;
    private static final int MAX_ROWS_BELOW_HEADINGS = 3;
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll}{2})(?=\\p{Lu})");
    private static final Pattern TIME_WORD =
            Pattern.compile("time|timestamp|datetime|elapsed|epoch|unix|unixtime|runtime"
                    + "|zeit|zeitstempel|uhrzeit|messzeit|temps|heure|tiempo|hora|tempo|tijd|tid|время|时间|時間|時刻");
    private static final Pattern DATE_WORD = Pattern.compile("date|datum|fecha");
    private static final Pattern QUALIFIER = Pattern.compile(
            "t|ts|stamp|rel|relative|abs|absolute|total|run|test|sample|scan|step|log|since|from|start|in|utc|of|measurement");

    /** In lower case. */
    public static List<String> words(String heading) {
        return BETWEEN_WORDS
                .splitAsStream(heading)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** A bare number is in seconds, but not under a word that may be an unknown unit, as in "Time (years)". */
    static boolean impliesSeconds(String heading) {
        return words(heading).stream()
                .allMatch(word -> TIME_WORD.matcher(word).matches()
                        || QUALIFIER.matcher(word).matches());
    }

    /** T is a temperature, unless a unit of time follows. */
    public static boolean namesTime(String heading) {
        List<String> words = words(heading);
        if (words.stream()
                .anyMatch(word -> TIME_WORD.matcher(word).matches()
                        || DATE_WORD.matcher(word).matches())) {
            return true;
        }
        if (words.size() == 1) {
            return heading.equals("t")
                    || heading.equals("ts")
                    || (heading.length() > 2 && TimeScale.find(heading).isPresent());
        }
        return words.size() == 2
                && words.get(0).equals("t")
                && TimeScale.find(words.get(1)).isPresent();
    }

    /** {@code rows} holds no blank row. */
    static Optional<LogHeader> find(List<Row> rows, ReadOptions options) {
        int width = Row.filledWidth(rows.get(rows.size() / 2).cells());
        for (int i = 0; i < Math.min(rows.size() - 1, MAX_ROWS_ABOVE_DATA); i++) {
            Optional<LogHeader> header = headedAt(i, rows, width, options);
            if (header.isPresent()) {
                return header;
            }
        }
        return unnamed(rows, options);
    }

    private static Optional<LogHeader> headedAt(int index, List<Row> rows, int width, ReadOptions options) {
        List<String> names = rows.get(index).cells();
        List<Integer> named = IntStream.range(0, names.size())
                .filter(i -> options.timeColumn == null
                        ? namesTime(names.get(i))
                        : isChosen(names.get(i), options.timeColumn))
                .boxed()
                .toList();
        if (named.isEmpty()
                || Row.filledWidth(names) < 2
                || (Row.filledWidth(names) < width && index < rows.size() / 2)
                || names.stream().anyMatch(LogHeader::isStamp)) {
            return Optional.empty();
        }
        for (int next = index + 1; next < Math.min(rows.size(), index + 2 + MAX_ROWS_BELOW_HEADINGS); next++) {
            List<String> cells = rows.get(next).cells();
            List<Integer> times = named.stream()
                    .filter(i -> i < cells.size() && (isStamp(cells.get(i)) || Numbers.isNumber(cells.get(i))))
                    .toList();
            if (!times.isEmpty()) {
                List<String> units = next > index + 1 ? rows.get(index + 1).cells() : List.of();
                return Optional.of(new LogHeader(names, units, best(times, cells, options), next));
            }
            if (cells.stream().anyMatch(Numbers::isNumber)) {
                throw rows.get(next)
                        .refuse("has " + Excerpt.of(named.get(0) < cells.size() ? cells.get(named.get(0)) : "")
                                + " where a time should be; write it as 2024-03-17 14:05:00 or as seconds,"
                                + " or give --time-column or --skip-lines");
            }
            // The row above was a title that happens to speak of time.
            if (cells.stream()
                    .anyMatch(cell -> namesTime(cell) && TimeScale.find(cell).isEmpty())) {
                break;
            }
        }
        return Optional.empty();
    }

    private static boolean isChosen(String heading, String wanted) {
        return heading.equalsIgnoreCase(wanted) || LogColumns.nameOf(heading).equalsIgnoreCase(wanted);
    }

    /** A column of dates needs no heading, and nor does one that the user has numbered. */
    private static Optional<LogHeader> unnamed(List<Row> rows, ReadOptions options) {
        String chosen = options.timeColumn;
        if (chosen != null && !chosen.matches("[1-9]\\d{0,4}")) {
            return Optional.empty();
        }
        for (int index = 0; index < Math.min(rows.size(), MAX_ROWS_ABOVE_DATA); index++) {
            List<String> cells = rows.get(index).cells();
            List<String> below = rows.get(Math.min(index + 1, rows.size() - 1)).cells();
            List<Integer> times = IntStream.range(0, Math.min(cells.size(), below.size()))
                    .filter(i -> chosen == null
                            ? isStamp(cells.get(i)) && isStamp(below.get(i))
                            : i + 1 == Integer.parseInt(chosen)
                                    && (isStamp(cells.get(i)) || Numbers.isNumber(cells.get(i))))
                    .boxed()
                    .toList();
            boolean hasReading = IntStream.range(0, cells.size())
                    .anyMatch(i -> !times.contains(i)
                            && (Numbers.isNumber(cells.get(i))
                                    || (i > 0 && times.contains(0) && Numbers.isMissing(cells.get(i)))));
            if (!times.isEmpty() && hasReading) {
                int top = index;
                while (top > 0
                        && top > index - 2
                        && Row.filledWidth(rows.get(top - 1).cells()) >= Row.filledWidth(cells)) {
                    top--;
                }
                List<String> headings = top < index ? rows.get(top).cells() : Collections.nCopies(cells.size(), "");
                List<String> units = top < index - 1 ? rows.get(top + 1).cells() : List.of();
                return Optional.of(new LogHeader(headings, units, best(times, cells, options), index));
            }
        }
        return Optional.empty();
    }

    /** The first, or a date together with a time of day. */
    private static List<Integer> best(List<Integer> candidates, List<String> cells, ReadOptions options) {
        int date = -1;
        int clock = -1;
        for (int column : options.timeColumn == null ? candidates : List.of(candidates.get(0), candidates.get(0) + 1)) {
            WrittenTime stamp = column < cells.size() ? WrittenTime.parse(cells.get(column)) : null;
            if (stamp != null && stamp.date() == null && clock < 0) {
                clock = column;
            } else if (stamp != null && stamp.nanos() < 0 && date < 0) {
                date = column;
            }
        }
        if (date >= 0 && clock >= 0) {
            return List.of(date, clock);
        }
        // A date alone says less than a time beside it.
        return List.of(candidates.get(candidates.get(0) == date && candidates.size() > 1 ? 1 : 0));
    }

    private static boolean isStamp(String cell) {
        return WrittenTime.parse(cell) != null;
    }

    /** With its unit, for the unit or zone that it may state. */
    String timeHeading() {
        return timeColumns.stream()
                .map(i -> (i < headings.size() ? headings.get(i) : "") + " " + (i < units.size() ? units.get(i) : ""))
                .collect(Collectors.joining(" "))
                .strip();
    }
}
