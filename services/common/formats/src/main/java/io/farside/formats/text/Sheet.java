package io.farside.formats.text;

import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Bytes;
import io.farside.formats.io.Limits;
import io.farside.formats.io.Numbers;
import io.farside.formats.io.TextDecoding;
import io.farside.solver.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts text into rows, leaving out what is never data: comments, code fences and Excel's separator hint. */
public final class Sheet {
    private static final Pattern LINE_END = Pattern.compile("\r\r\n|\r\n|\n|\r");
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV\\b|[\\p{Lu}/0]+[!?]|#+[,;\t])");
    private static final Pattern COUNTER_HEADING = Pattern.compile("#[,;\t]\"?Date");
    private static final Pattern DECORATION = Pattern.compile("```\\w*|\"?sep=.?\"?|\\x1A");

    /** What a row costs in memory beyond its text, and what its cells cost while it is split. */
    private static final double BYTES_PER_LINE = 80;

    private static final double BYTES_PER_SPLIT_CHARACTER = 30;

    private Sheet() {}

    public static boolean isWorkbook(byte[] content) {
        return Bytes.startsWith(content, "PK\3\4");
    }

    public static List<Row> rows(byte[] content, ReadOptions options) {
        return isWorkbook(content) ? Workbook.rows(content, options) : rows(lines(content), options);
    }

    private static List<String> lines(byte[] content) {
        String text = TextDecoding.decode(content);
        long lines = 1;
        long longest = 0;
        for (int i = 0, start = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\n' || c == '\r') {
                lines += c == '\n' && i > 0 && text.charAt(i - 1) == '\r' ? 0 : 1;
                start = i;
            }
            longest = Math.max(longest, i - start);
        }
        if (lines > Limits.MAX_SAMPLES) {
            throw new InvalidInputException("the file is past the limit of " + Limits.MAX_SAMPLES + " lines");
        }
        Limits.requireMemory(
                (double) content.length + text.length() + lines * BYTES_PER_LINE + longest * BYTES_PER_SPLIT_CHARACTER);
        List<String> all = Arrays.asList(LINE_END.split(text));
        WrappedCells.join(all);
        return all;
    }

    private static List<Row> rows(List<String> all, ReadOptions options) {
        int skipped = Math.min(options.skipLines, all.size());
        Separator separator = Separator.detect(all.subList(skipped, all.size()), options.decimalMark);
        List<Row> rows = new ArrayList<>();
        Row commentedHeader = null;
        for (int i = skipped; i < all.size(); i++) {
            String line = all.get(i);
            if (isComment(line)) {
                // NumPy and gnuplot put the header in a comment.
                Row comment = new Row(i + 1, line.strip().substring(1), separator);
                if (isHeader(comment) && rows.stream().allMatch(Row::isBlank)) {
                    commentedHeader = comment;
                }
            } else if (!DECORATION.matcher(line.strip()).matches()) {
                rows.add(new Row(i + 1, line, separator));
            }
        }
        Row first = rows.stream().filter(row -> !row.isBlank()).findFirst().orElse(null);
        if (commentedHeader != null && first != null && heads(commentedHeader, first)) {
            rows.add(0, commentedHeader);
        }
        return rows;
    }

    private static boolean isHeader(Row row) {
        List<String> cells = row.cells();
        return TableHeader.isHeader(row)
                || (cells.size() > 1
                        && TimeHeading.namesTime(cells.get(0))
                        && cells.stream().noneMatch(Sheet::isReading));
    }

    /** A number, a date or a time. */
    public static boolean isReading(String cell) {
        return Numbers.isNumber(cell) || WrittenTime.parse(cell) != null;
    }

    private static boolean heads(Row header, Row row) {
        return row.cells().stream().allMatch(cell -> Numbers.isMissing(cell) || isReading(cell))
                && row.cells().size() == header.cells().size();
    }

    static boolean isComment(String line) {
        String text = line.stripLeading();
        return text.startsWith("%")
                || (text.startsWith("#")
                        && !isSpreadsheetError(text)
                        && !COUNTER_HEADING.matcher(text).lookingAt());
    }

    static boolean isSpreadsheetError(String text) {
        return SPREADSHEET_ERROR.matcher(text).lookingAt();
    }
}
