package io.farside.cli;

import static java.util.Objects.requireNonNull;

import io.farside.formats.FieldReader;
import io.farside.formats.FieldWriter;
import io.farside.formats.field.Arrangement;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.ReadBuffers;
import io.farside.formats.plot.Plot;
import io.farside.formats.plot.Sketch;
import io.farside.solver.Field;
import io.farside.solver.Settings;
import io.farside.solver.Solution;
import io.farside.solver.Solver;
import io.farside.solver.Summary;
import io.farside.solver.Warning;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads, solves and writes one job. Thread-safe. */
record JobRunner(Settings settings, Solver solver, ReadOptions readOptions, Terminal terminal) {
    /** For each input's name. */
    private static final ThreadLocal<Map<String, ReadBuffers>> BUFFERS = ThreadLocal.withInitial(HashMap::new);

    /** Returns the summary. Warnings are printed after {@code prefix}. */
    Summary run(Job job, String prefix) throws IOException {
        Map<String, Field> fields = new LinkedHashMap<>();
        List<Arrangement> arrangements = new ArrayList<>();
        List<Warning> notes = new ArrayList<>();
        Map<String, FieldFile> files = new LinkedHashMap<>();
        job.inputs()
                .forEach((name, path) -> files.put(
                        name,
                        FieldReader.read(
                                path, readOptions, BUFFERS.get().computeIfAbsent(name, unused -> new ReadBuffers()))));
        files.forEach((name, read) -> {
            FieldFile file = read.alignedWith(files.values());
            fields.put(name, file.field());
            arrangements.add(file.arrangement());
            file.notes()
                    .forEach(note -> notes.add(
                            new Warning(FieldFile.NOTE_CODE, job.inputs().get(name) + ": " + note)));
        });
        Solution solution = solver.solve(fields);
        List<Warning> warnings = Stream.concat(notes.stream(), solution.summary().warnings().stream())
                .toList();
        Map<String, Object> summary = new LinkedHashMap<>(solution.summary().asMap());
        summary.put("warnings", warnings);
        write(job, solution, fields, arrangements.get(0).forResult(settings), summary);
        warnings.forEach(warning -> terminal.error(prefix + "warning [" + warning.code() + "]: " + warning.message()));
        return solution.summary();
    }

    private void write(
            Job job, Solution solution, Map<String, Field> inputs, Arrangement arrangement, Map<String, Object> summary)
            throws IOException {
        Field measured =
                requireNonNull(inputs.get(solution.summary().inputs().get(0).name()));
        try (StagedFiles files = new StagedFiles()) {
            if (job.deviation().isPresent()) {
                stage(files, job.deviation().get(), solution.standardDeviation(), arrangement.withValueName("sd"));
            }
            if (job.summary().isPresent()) {
                files.stage(job.summary().get(), out -> JsonOutput.write(summary, out));
            }
            if (job.result().isPresent()) {
                // Only a plot still needs the input.
                stage(
                        files,
                        job.result().get(),
                        job.plot().isPresent() ? solution.field() : solution.field(measured.values()),
                        arrangement);
            }
            if (job.plot().isPresent()) {
                Plot plot = new Plot(settings.problem(), settings.options(), arrangement, "");
                files.stage(job.plot().get(), out -> plot.write(solution, Sketch.of(measured, Plot.MOST_SAMPLES), out));
            }
            files.commit();
        }
        if (job.result().isEmpty()) {
            FieldWriter.write(solution.field(), arrangement, job.standardOutputFormat(), terminal.out());
        }
    }

    private static void stage(StagedFiles files, Job.Target target, Field field, Arrangement arrangement)
            throws IOException {
        files.stage(target.path(), out -> FieldWriter.write(field, arrangement, target.format(), out));
    }
}
