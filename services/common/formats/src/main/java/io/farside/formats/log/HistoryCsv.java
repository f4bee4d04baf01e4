package io.farside.formats.log;

import io.farside.formats.io.Numbers;
import io.farside.solver.SurfaceHistory;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** Writes a hidden surface's history as {@code time,value,sd}, followed by {@code flux,flux_sd} where it has a flux. */
public final class HistoryCsv {
    private final Writer text;

    /** Writes the header. */
    public HistoryCsv(OutputStream out, boolean withFlux) throws IOException {
        text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        text.write(withFlux ? "time,value,sd,flux,flux_sd\n" : "time,value,sd\n");
    }

    /** {@code times} spells each row's time, without commas. */
    public static void write(SurfaceHistory history, List<String> times, OutputStream out) throws IOException {
        HistoryCsv csv = new HistoryCsv(out, history.flux().isPresent());
        List<double[]> columns = Stream.concat(Stream.of(history.temperature()), history.flux().stream())
                .flatMap(curve -> Stream.of(curve.values(), curve.deviations()))
                .toList();
        double[] cells = new double[columns.size()];
        for (int row = 0; row < times.size(); row++) {
            for (int column = 0; column < cells.length; column++) {
                cells[column] = columns.get(column)[row];
            }
            csv.row(times.get(row), cells);
        }
        csv.flush();
    }

    /** NaN leaves its cell empty. */
    public void row(String time, double... cells) throws IOException {
        text.write(time);
        for (double cell : cells) {
            text.append(',').append(Double.isNaN(cell) ? "" : Numbers.spell(cell));
        }
        text.write('\n');
    }

    public void flush() throws IOException {
        text.flush();
    }
}
