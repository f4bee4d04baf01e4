package io.farside.formats;

import io.farside.solver.InvalidInputException;
import java.util.List;

/** Delimited text: a table if a header names an x column, and otherwise a matrix. */
final class TextFormat implements InputFormat {
    private static final int MAX_ROWS_ABOVE_HEADER = 500;

    @Override
    public boolean recognises(byte[] content) {
        return TextDecoding.isText(content);
    }

    @Override
    public FieldFile read(byte[] content, ReadOptions options) {
        List<Row> rows = Sheet.rows(TextDecoding.decode(content), options);
        if (rows.stream().allMatch(Row::isBlank)) {
            throw new InvalidInputException("no data: the file is empty");
        }
        for (int i = 0; i < Math.min(rows.size(), MAX_ROWS_ABOVE_HEADER); i++) {
            if (TableHeader.isHeader(rows.get(i)) && !isSentence(rows.get(i), rows)) {
                return TableReader.read(rows.get(i), rows.subList(i + 1, rows.size()), options);
            }
            if (MatrixReader.isData(rows.get(i).cells())) {
                break;
            }
        }
        return new MatrixReader(rows, options).read();
    }

    /** Split at spaces, the title "Scan along x" has a cell x too. */
    private static boolean isSentence(Row candidate, List<Row> rows) {
        int words = candidate.cells().size();
        return candidate.separator() == Separator.SPACES
                && rows.stream()
                        .noneMatch(row ->
                                row.line() > candidate.line() && row.cells().size() == words);
    }
}
