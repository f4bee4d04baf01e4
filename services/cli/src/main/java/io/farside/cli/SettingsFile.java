package io.farside.cli;

import io.farside.cli.console.Flags;
import io.farside.formats.definition.Definitions;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.ProblemInfo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A stream's definition, as far as it bears on one solve.
 *
 * @param problem empty if the file names none
 */
record SettingsFile(Path path, String problem, Map<String, String> options) {
    static final OptionInfo OPTION = new OptionInfo(
            "settings", "FILE", "Take options from a stream's definition, in YAML or JSON. Flags override it.");

    private static final int MAX_BYTES = 1 << 24;
    private static final Set<String> STREAM_ONLY = Set.of(
            "name",
            "learn",
            "simulated",
            "keepResults",
            "sensors",
            "window",
            "grace",
            "mqtt",
            "output",
            "probes",
            "valueUnit",
            "delay");

    /** The options in the file that a command's own flags name, if any, checked against its problem. */
    static Map<String, String> named(Map<String, String> flags, ProblemInfo problem) {
        String file = flags.get(OPTION.name());
        return file == null ? Map.of() : read(Path.of(file)).optionsFor(problem);
    }

    private static SettingsFile read(Path path) {
        Map<String, Object> definition = new LinkedHashMap<>(Definitions.read(content(path), path.toString()));
        definition.keySet().removeAll(STREAM_ONLY);
        try {
            Map<String, String> options = Definitions.options(definition);
            return new SettingsFile(path, Objects.requireNonNullElse(options.remove("problem"), ""), options);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(path + ": " + e.getMessage(), e);
        }
    }

    private static byte[] content(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] content = in.readNBytes(MAX_BYTES);
            if (in.read() >= 0) {
                throw new InvalidInputException(path + ": settings may be up to 16 MiB");
            }
            return content;
        } catch (IOException e) {
            throw new InvalidInputException(path + (Files.notExists(path) ? ": no such file" : ": cannot be read"), e);
        }
    }

    private Map<String, String> optionsFor(ProblemInfo chosen) {
        if (!problem.isEmpty() && !problem.equals(chosen.name())) {
            throw new InvalidInputException(path + " is for the problem " + problem + ", not " + chosen.name());
        }
        List<String> known = Stream.concat(chosen.options().stream(), Flags.READING.stream())
                .map(OptionInfo::name)
                .toList();
        for (String key : options.keySet()) {
            if (chosen.inputs().stream().anyMatch(input -> input.name().equals(key))) {
                throw new InvalidInputException(
                        path + ": '" + key + "' is an input; give it as " + Flags.flag(key) + " FILE");
            }
            if (!known.contains(key)) {
                throw new InvalidInputException(path + ": '" + key + "' is not a setting of " + chosen.name()
                        + ", which has " + String.join(", ", known));
            }
        }
        return options;
    }

    /** Puts the file's problem into {@code solve --settings FILE ...}, since the problem decides which flags there are. */
    static String[] withProblem(String... arguments) {
        if (arguments.length < 2 || !arguments[0].equals("solve") || !arguments[1].startsWith("-")) {
            return arguments;
        }
        String flag = Flags.flag(OPTION.name());
        for (int i = 1; i < arguments.length; i++) {
            boolean joined = arguments[i].startsWith(flag + "=");
            if (joined || (arguments[i].equals(flag) && i + 1 < arguments.length)) {
                Path path = Path.of(joined ? arguments[i].substring(flag.length() + 1) : arguments[i + 1]);
                if (Files.exists(path) && !Files.isRegularFile(path)) {
                    // A pipe can be read only once.
                    throw new InvalidInputException(path + " is not a plain file, so name the problem after solve");
                }
                List<String> completed = new ArrayList<>(List.of(arguments));
                completed.add(1, read(path).knownProblem());
                return completed.toArray(String[]::new);
            }
        }
        return arguments;
    }

    private String knownProblem() {
        List<String> names = ProblemInfo.all().stream().map(ProblemInfo::name).toList();
        if (!names.contains(problem)) {
            throw new InvalidInputException(path + ": 'problem' must be one of " + String.join(", ", names)
                    + (problem.isEmpty() ? "" : ", not '" + problem + "'"));
        }
        return problem;
    }
}
