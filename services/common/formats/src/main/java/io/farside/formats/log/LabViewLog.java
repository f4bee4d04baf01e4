package io.farside.formats.log;

import io.farside.formats.field.ReadOptions;
import io.farside.formats.field.ReadOptions.DateOrder;
import io.farside.formats.field.ReadOptions.DecimalMark;
import io.farside.formats.io.Numbers;
import io.farside.formats.text.CellParser;
import io.farside.formats.text.Row;
import io.farside.formats.text.Separator;
import io.farside.formats.text.WrittenTime;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** LabVIEW's measurement files (.lvm): a header, then segments that may each have a header of their own. */
final class LabViewLog {
    private static final String TIME_HEADING = "X_Value";

    /** The header's entries so far, each with one cell for each column. */
    private final Map<String, List<String>> entries = new HashMap<>();

    private final List<Row> body = new ArrayList<>();
    private final DoubleStream.Builder seconds = DoubleStream.builder();
    private final CellParser parser;
    private List<String> headings = List.of();
    private int[] channels = {};
    private @Nullable Instant start;
    private double latest = Double.NEGATIVE_INFINITY;
    private double shift;
    private int rowInSegment;

    private LabViewLog(CellParser parser) {
        this.parser = parser;
    }

    static boolean recognises(List<Row> rows) {
        return rows.get(0).text().replace("\"", "").startsWith("LabVIEW Measurement");
    }

    static Log read(List<Row> rows, ReadOptions options) {
        String title = rows.get(0).text();
        Separator separator = rows.stream().limit(3).anyMatch(row -> row.text().contains("\t"))
                ? Separator.TAB
                : title.contains(";") ? Separator.SEMICOLON : Separator.COMMA;
        boolean comma = rows.stream()
                .limit(40)
                .anyMatch(row -> row.text().matches("Decimal_Separator[\t;],.*|Delta_X[\t;]\\d+,.*"));
        LabViewLog log = new LabViewLog(new CellParser(comma ? DecimalMark.COMMA : DecimalMark.POINT, options.noData));
        boolean special = false;
        for (Row unsplit : rows) {
            Row row = new Row(unsplit.line(), unsplit.text(), separator);
            special |= row.text().startsWith("***Start_Special");
            if (!special) {
                log.add(row, options);
            }
            special &= !row.text().startsWith("***End_Special");
        }
        return log.finish(options);
    }

    private void add(Row row, ReadOptions options) {
        List<String> cells = row.cells();
        String key = cells.get(0);
        if (key.equals(TIME_HEADING)) {
            if (!headings.isEmpty() && !headings.equals(cells)) {
                throw row.refuse("names other channels than the first segment; save each set of channels on its own");
            }
            headings = cells;
            channels = IntStream.range(1, Row.filledWidth(cells))
                    .filter(i ->
                            !cells.get(i).equals(TIME_HEADING) && !cells.get(i).equals("Comment"))
                    .toArray();
        } else if (!key.isEmpty() && !Numbers.isNumber(key)) {
            entries.put(key, cells);
            rowInSegment = 0;
        } else if (channels.length > 0) {
            addReadings(row, cells, options);
        }
    }

    private void addReadings(Row row, List<String> cells, ReadOptions options) {
        double time = cells.get(0).isEmpty()
                ? common("X0", row) + rowInSegment * common("Delta_X", row)
                : parser.value(cells.get(0), row, 0);
        for (int i = 1; i < Math.min(cells.size(), headings.size()); i++) {
            if (headings.get(i).equals(TIME_HEADING)
                    && !cells.get(i).isEmpty()
                    && !cells.get(i).equals(cells.get(0))) {
                throw row.refuse(i, "the channels have different times; save each rate on its own");
            }
        }
        if (rowInSegment++ == 0) {
            Instant begun = segmentStart(options);
            if (body.isEmpty()) {
                start = begun;
            } else if (time + shift <= latest && start != null && begun != null) {
                // This segment counts from its own start.
                Duration later = Duration.between(start, begun);
                shift = (double) later.toSeconds() + later.toNanosPart() / 1e9;
            }
        }
        latest = time + shift;
        if (!(Math.abs(latest) < 1e15)) {
            throw row.refuse("has no usable time");
        }
        seconds.add(latest);
        body.add(row);
    }

    private String entry(String key, int column) {
        List<String> cells = entries.getOrDefault(key, List.of());
        // Where each channel has a time column, LabVIEW may put the entry above that.
        return Stream.of(column, column - 1)
                .filter(i -> i > 0
                        && i < cells.size()
                        && (i == column || headings.get(i).equals(TIME_HEADING)))
                .map(cells::get)
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse("");
    }

    private double common(String key, Row row) {
        String first = entry(key, channels[0]);
        if (first.isEmpty()) {
            throw row.refuse("has no time, and the header above it no " + key);
        }
        if (rowInSegment == 0
                && Arrays.stream(channels)
                        .anyMatch(
                                i -> !entry(key, i).isEmpty() && !entry(key, i).equals(first))) {
            throw row.refuse("starts channels that differ in " + key + "; save each rate on its own");
        }
        return parser.value(first, row, 0);
    }

    private @Nullable Instant segmentStart(ReadOptions options) {
        WrittenTime stamp = WrittenTime.parse(entry("Date", channels[0]) + " " + entry("Time", channels[0]));
        WrittenTime.Day day = stamp == null ? null : stamp.date();
        LocalDate date = day == null ? null : day.in(DateOrder.YMD);
        if (stamp == null || date == null) {
            return null;
        }
        return date.atStartOfDay()
                .plusNanos(Math.max(stamp.nanos(), 0))
                .atZone(Objects.requireNonNullElse(options.timeZone, ZoneOffset.UTC))
                .toInstant();
    }

    private Log finish(ReadOptions options) {
        if (body.isEmpty()) {
            throw new InvalidInputException("no data below a line that starts with " + TIME_HEADING);
        }
        String dimension = entry("X_Dimension", channels[0]);
        if (!dimension.isEmpty() && !dimension.equalsIgnoreCase("Time")) {
            throw new InvalidInputException("X_Dimension is " + Excerpt.of(dimension) + ", but a log needs Time");
        }
        List<String> units = IntStream.range(0, headings.size())
                .mapToObj(i -> entry("Y_Unit_Label", i))
                .toList();
        LogColumns columns = new LogColumns(headings, units, channels, body.size(), parser, options);
        double[] times = seconds.build().toArray();
        double first = times[0];
        String[] texts = new String[times.length];
        for (int i = 0; i < times.length; i++) {
            columns.add(i, body.get(i), body.get(i).cells());
            texts[i] = Numbers.spell(new BigDecimal(times[i], MathContext.DECIMAL64).doubleValue());
            times[i] -= first;
        }
        List<String> notes = new ArrayList<>();
        return new Timeline(times, Optional.ofNullable(start), List.of())
                .toLog(texts, columns.finish(notes), body, notes);
    }
}
