package io.farside.cli;

import io.farside.formats.OutputFormat;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One solve.
 *
 * @param name the file's name, for messages
 * @param inputs by the solver's name for each; the result is arranged like the first
 * @param result where it goes; standard output if absent
 */
record Job(
        String name,
        Map<String, Path> inputs,
        OutputFormat standardOutputFormat,
        Optional<Target> result,
        Optional<Target> deviation,
        Optional<Path> summary,
        Optional<Path> plot) {
    record Target(Path path, OutputFormat format) {}

    Stream<Path> outputs() {
        return Stream.concat(
                Stream.concat(result.stream(), deviation.stream()).map(Target::path),
                Stream.concat(summary.stream(), plot.stream()));
    }
}
