package io.farside.report.http;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.farside.report.document.ProbeReading;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Probes' readings as a table. */
public final class ProbeCsv {
    private ProbeCsv() {}

    public static String of(List<ProbesResource.Entry> entries) throws IOException {
        StringWriter table = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().build(table)) {
            csv.writeRecord("time", "result", "probe", "value", "sd", "probability", "alert");
            for (ProbesResource.Entry entry : entries) {
                ProbeReading reading = entry.reading();
                csv.writeRecord(
                        text(entry.time()),
                        entry.result(),
                        text(reading.name()),
                        cell(reading.value()),
                        cell(reading.sd()),
                        cell(reading.probability()),
                        cell(reading.alert()));
            }
        }
        return table.toString();
    }

    /** A spreadsheet would run text that starts like a formula, also after a semicolon if that is its separator. */
    private static String text(String text) {
        return text.replaceAll("(^|;)(?=[\\s\"]*[-+=@])", "$1'");
    }

    private static String cell(@Nullable Object value) {
        return Objects.toString(value, "");
    }
}
