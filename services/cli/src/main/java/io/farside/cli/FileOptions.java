package io.farside.cli;

import io.farside.solver.internal.options.Option;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Flags that are an option and a file at once. A stream states the option, and sends the file with each frame. */
final class FileOptions {

    private FileOptions() {}

    /** Moves a material that names a file to the inputs, and sets the options that the inputs imply. */
    static void settle(Map<String, String> options, Map<String, String> inputs) {
        for (Option material : Option.MAPPABLE) {
            String name = material.key();
            String value = options.getOrDefault(name, "0");
            boolean startsAsNumber = value.matches("\\s*[-+−]?\\.?\\d.*");
            // A quantity may end in "/s", but never in a file's extension.
            if (startsAsNumber
                    ? value.matches(".*\\.[a-zA-Z]{2,4}")
                    : Files.exists(Path.of(value)) || value.contains(".")) {
                inputs.put(name, value);
                options.put(name, Option.MAP);
            }
        }
        if (inputs.containsKey(Option.FLUX.key())) {
            options.put(Option.MEASURED_FLUX.key(), "true");
        }
    }
}
