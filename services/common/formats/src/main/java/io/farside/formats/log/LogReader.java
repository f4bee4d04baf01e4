package io.farside.formats.log;

import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Source;
import io.farside.formats.io.TextDecoding;
import io.farside.formats.text.Row;
import io.farside.formats.text.Sheet;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.nio.file.Path;
import java.util.List;

/** Reads a log from delimited text, a Campbell, HOBO or LabVIEW file, or a workbook. It tells which by content. */
public final class LogReader {
    private LogReader() {}

    /** Throws {@link InvalidInputException}, naming {@code sourceName}, if the content is not a readable log. */
    public static Log read(byte[] content, String sourceName, ReadOptions options) {
        return Source.named(sourceName, () -> {
            if (!Sheet.isWorkbook(content) && !TextDecoding.isText(content)) {
                throw new InvalidInputException("this is not a log: a log is delimited text or an .xlsx workbook");
            }
            return read(Sheet.rows(content, options), options);
        });
    }

    /** Throws {@link InvalidInputException} if the file cannot be opened or is not a readable log. */
    public static Log read(Path file, ReadOptions options) {
        return read(Source.content(file), file.toString(), options);
    }

    public static boolean isLog(List<Row> rows, ReadOptions options) {
        List<Row> filled = Row.filled(rows);
        return !filled.isEmpty()
                && (options.timeColumn != null
                        || LabViewLog.recognises(filled)
                        || LogHeader.find(filled, options).isPresent());
    }

    public static Log read(List<Row> rows, ReadOptions options) {
        List<Row> filled = Row.filled(rows);
        if (filled.isEmpty()) {
            throw new InvalidInputException("no data: the file is empty");
        }
        if (LabViewLog.recognises(filled)) {
            return LabViewLog.read(filled, options);
        }
        LogHeader header = LogHeader.find(filled, options)
                .orElseThrow(() -> new InvalidInputException(
                        options.timeColumn == null
                                ? "no time column with rows below it was found. Head it \"time\", or give --time-column with its name or number"
                                : "no column " + Excerpt.of(options.timeColumn) + " with times below it was found"));
        return DelimitedLog.read(header, filled, options);
    }
}
