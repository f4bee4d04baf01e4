package io.farside.cli;

import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Refuses outputs that would replace an input or each other, by whatever link or spelling, or cannot be written. */
final class OutputGuard {
    private OutputGuard() {}

    static void check(List<Job> jobs, Optional<Path> settings) throws IOException {
        Map<Object, Path> inputs = new HashMap<>();
        Stream<Path> files = jobs.stream().flatMap(job -> job.inputs().values().stream());
        for (Path input : Stream.concat(settings.stream(), files).toList()) {
            inputs.put(identity(input), input);
        }
        Set<Object> outputs = new HashSet<>();
        for (Path output : jobs.stream()
                .flatMap(Job::outputs)
                .filter(path -> !StagedFiles.isStream(path))
                .toList()) {
            Object identity = identity(output);
            if (inputs.containsKey(identity)) {
                throw new InvalidInputException(output + " would overwrite the input " + inputs.get(identity));
            }
            if (!outputs.add(identity)) {
                throw new InvalidInputException("two outputs would both be written to " + output);
            }
            Path folder = nearestExisting(StagedFiles.folderOf(StagedFiles.resolved(output)));
            if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
                throw new InvalidInputException(output + " cannot be written: " + folder + " is not a writable folder");
            }
        }
    }

    private static Object identity(Path path) throws IOException {
        Path resolved = StagedFiles.isStream(path) ? path : StagedFiles.resolved(path);
        Object key = Files.exists(resolved)
                ? Files.readAttributes(resolved, BasicFileAttributes.class).fileKey()
                : null;
        return key == null ? resolved : key;
    }

    private static Path nearestExisting(Path path) {
        return Files.exists(path) ? path : nearestExisting(StagedFiles.folderOf(path));
    }
}
