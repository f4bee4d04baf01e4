package io.farside.cli;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.log.HistoryCsv;
import io.farside.formats.log.Log;
import io.farside.formats.log.LogReader;
import io.farside.formats.log.LogReadings;
import io.farside.formats.plot.HistoryPlot;
import io.farside.solver.HistorySummary;
import io.farside.solver.Readings;
import io.farside.solver.SidewaysHeat;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads, solves and writes one log. Thread-safe. */
record SidewaysRunner(SidewaysHeat problem, ReadOptions readOptions, Terminal terminal) {
    static final String LOG = "log";

    /** Returns the summary. Warnings are printed after {@code prefix}. */
    HistorySummary run(Job job, String prefix) throws IOException {
        Path path = Objects.requireNonNull(job.inputs().get(LOG));
        Log log = LogReader.read(path, readOptions);
        Readings readings = LogReadings.of(log, problem.sensors());
        SurfaceHistory history = problem.solve(readings);
        List<Warning> warnings = Stream.concat(
                        log.notes().stream().map(note -> new Warning(FieldFile.NOTE_CODE, path + ": " + note)),
                        history.summary().warnings().stream())
                .toList();
        Map<String, Object> summary = new LinkedHashMap<>(history.summary().asMap());
        summary.put("warnings", warnings);
        try (StagedFiles files = new StagedFiles()) {
            if (job.summary().isPresent()) {
                files.stage(job.summary().get(), out -> JsonOutput.write(summary, out));
            }
            if (job.result().isPresent()) {
                files.stage(job.result().get().path(), out -> HistoryCsv.write(history, log.timeTexts(), out));
            }
            if (job.plot().isPresent()) {
                files.stage(job.plot().get(), out -> HistoryPlot.write(history, readings, out));
            }
            files.commit();
        }
        if (job.result().isEmpty()) {
            HistoryCsv.write(history, log.timeTexts(), terminal.out());
        }
        warnings.forEach(warning -> terminal.error(prefix + "warning [" + warning.code() + "]: " + warning.message()));
        return history.summary();
    }
}
