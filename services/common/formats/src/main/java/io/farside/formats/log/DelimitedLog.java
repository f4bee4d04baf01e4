package io.farside.formats.log;

import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Numbers;
import io.farside.formats.text.CellParser;
import io.farside.formats.text.Row;
import io.farside.formats.text.Separator;
import io.farside.solver.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a log with one row for each time, as CSV files, Campbell's TOA5 and HOBO's exports have. */
final class DelimitedLog {
    private DelimitedLog() {}

    static Log read(LogHeader header, List<Row> rows, ReadOptions options) {
        List<String> headings = header.headings();
        // Files that were joined, or a logger that restarted, repeat the rows above the data.
        Set<String> preamble =
                rows.subList(0, header.firstData()).stream().map(Row::text).collect(Collectors.toSet());
        List<Row> body = rows.subList(header.firstData(), rows.size()).stream()
                .filter(row -> !preamble.contains(row.text()))
                .toList();
        if (body.isEmpty()) {
            throw new InvalidInputException("no data below the header");
        }
        CellParser parser =
                CellParser.detect(body, IntStream.range(0, headings.size()).toArray(), options);
        int[] sensors = IntStream.range(0, headings.size())
                .filter(i -> !header.timeColumns().contains(i))
                .toArray();
        LogColumns columns = new LogColumns(headings, header.units(), sensors, body.size(), parser);
        String[] times = new String[body.size()];
        List<String> notes = new ArrayList<>();
        int usual = body.get(0).cells().size();
        for (int i = 0; i < times.length; i++) {
            Row row = body.get(i);
            List<String> cells = row.cells();
            // Without its place among the separators, a reading could land in another sensor's column.
            boolean shifted = row.separator() == Separator.SPACES && cells.size() < Row.filledWidth(headings);
            if (shifted || Row.filledWidth(cells) > headings.size()) {
                throw row.refuse("has " + Row.filledWidth(cells) + " cells where the header has " + headings.size());
            }
            if (cells.size() < Math.min(usual, Row.filledWidth(headings)) && notes.isEmpty()) {
                notes.add("line " + row.line() + " ends early; its last columns were taken as gaps");
            }
            times[i] = time(cells, header.timeColumns());
            columns.add(i, row, cells);
        }
        Timeline timeline = Timeline.of(times, header.timeHeading(), body, parser, options);
        Arrays.setAll(times, i -> withoutCommas(times[i], parser));
        return timeline.toLog(times, columns.finish(notes), body, notes);
    }

    private static String time(List<String> cells, List<Integer> columns) {
        String first = Row.cell(cells, columns.get(0));
        return columns.size() == 2 && columns.get(1) < cells.size() ? first + " " + cells.get(columns.get(1)) : first;
    }

    private static String withoutCommas(String time, CellParser parser) {
        String plain = Numbers.plain(time, parser.mark());
        return plain != null ? plain : time.replace(", ", " ").replace(',', '.');
    }
}
