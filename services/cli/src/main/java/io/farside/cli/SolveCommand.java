package io.farside.cli;

import io.farside.formats.field.ReadOptions;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.ProblemInfo;
import io.farside.solver.internal.engine.Engine;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.engine.ProblemType;
import io.farside.solver.internal.engine.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code farside solve PROBLEM}: turns its flags into jobs, and runs them. */
final class SolveCommand {
    private static final List<OptionInfo> FIELD_OUTPUTS = List.of(
            new OptionInfo(
                    "out",
                    "FILE",
                    "The result, as .csv, .npy, .nc, .tif or .asc; a folder for a folder. Default: CSV on standard output."),
            new OptionInfo("sdOut", "FILE", "The result's standard deviation at each point."),
            new OptionInfo("summary", "FILE", "What was chosen and how well it fits, as JSON."),
            new OptionInfo("plot", "FILE", "The data, the result, its uncertainty and the choice of n*, as PNG."),
            new OptionInfo("format", "csv|npy|nc|tif|asc", "The format of results in a folder or on standard output."));
    private static final List<OptionInfo> HISTORY_OUTPUTS = List.of(
            new OptionInfo(
                    "out",
                    "FILE",
                    "The result, as CSV with a row for each of the log's; a folder for a folder. Default: standard output."),
            new OptionInfo("summary", "FILE", "The noise, the resolution in seconds and the warnings, as JSON."),
            new OptionInfo("plot", "FILE", "The readings, and the surface's history with its band, as PNG."));
    private static final List<OptionInfo> RUNNING = List.of(
            new OptionInfo(
                    "threads", "N", "How many of a folder's files to solve at once. Default: one for each core."),
            new OptionInfo("quiet", "", "Print only warnings and errors."));

    private final ProblemType type;
    private final ProblemInfo problem;
    private final List<OptionInfo> ownOptions;

    SolveCommand(ProblemType type) {
        this.type = type;
        problem = type.info();
        List<OptionInfo> outputs = switch (type.result()) {
            case FIELD -> FIELD_OUTPUTS;
            case HISTORY -> HISTORY_OUTPUTS;
        };
        ownOptions = Stream.of(List.of(SettingsFile.OPTION), outputs, RUNNING)
                .flatMap(List::stream)
                .toList();
    }

    CommandSpec specification() {
        CommandSpec command = CommandSpec.wrapWithoutInspection(this);
        Stream.of(problem.inputs(), problem.options(), ownOptions, Flags.READING)
                .flatMap(List::stream)
                .forEach(option -> command.addOption(Flags.specification(option)));
        return command;
    }

    ExitStatus run(ParseResult parsed, Terminal terminal) throws IOException {
        Map<String, String> own = Flags.given(ownOptions, parsed);
        Optional<SettingsFile> file = SettingsFile.named(own, problem);
        Map<String, String> options = given(problem.options(), file, parsed);
        Map<String, String> paths = Flags.given(problem.inputs(), parsed);
        boolean quiet = Boolean.parseBoolean(own.get("quiet"));
        if (type.result() == Result.Kind.FIELD) {
            FileOptions.settle(options, paths);
        } else if (own.getOrDefault("out", "").matches("(?is).*\\.(npy|nc|tiff?|asc|xlsx|json)")) {
            throw new InvalidInputException(
                    own.get("out") + ": the result of " + problem.name() + " is a table, so name a .csv file");
        } else {
            own.put("format", "csv");
        }
        Engine<?, ?, ?> engine = type.engine()
                .create(options, false, new ShapeCache(ShapeCache.usualFolder(), new Progress(terminal, quiet)));
        Plan plan = new Plan(inputs(engine.needs(), paths), own);
        int threads = threads(own.get("threads"));
        JobRunner runner = new JobRunner(
                problem.name(), options, engine, ReadOptions.parse(given(Flags.READING, file, parsed)), terminal);
        List<Job> jobs = plan.jobs();
        if (plan.isFolder()) {
            return new FolderRun(runner, terminal, quiet).run(jobs, threads);
        }
        Result result = runner.run(jobs.get(0), "");
        if (!quiet) {
            SummaryText.lines(result).forEach(terminal::say);
        }
        return ExitStatus.ANSWERED;
    }

    /** In the solver's order, as the first input gives the result its arrangement. */
    private Map<String, Path> inputs(Needs needs, Map<String, String> given) {
        Map<String, Path> inputs = new LinkedHashMap<>();
        for (String name : Stream.concat(needs.required().stream(), needs.optional().stream())
                .toList()) {
            String path = given.remove(name);
            if (path != null) {
                inputs.put(name, Path.of(path));
            } else if (needs.required().contains(name)) {
                throw new InvalidInputException(problem.name() + " needs " + Commands.flag(name)
                        + " FILE with these options; see farside solve " + problem.name() + " --help");
            }
        }
        if (!given.isEmpty()) {
            throw new InvalidInputException(
                    Commands.flag(given.keySet().iterator().next()) + " cannot be used with the other options given");
        }
        return inputs;
    }

    private static Map<String, String> given(
            List<OptionInfo> options, Optional<SettingsFile> file, ParseResult parsed) {
        Map<String, String> values = new LinkedHashMap<>();
        file.ifPresent(definition -> values.putAll(definition.given(options)));
        values.putAll(Flags.given(options, parsed));
        return values;
    }

    private static int threads(@Nullable String text) {
        if (text == null) {
            return Runtime.getRuntime().availableProcessors();
        }
        if (!text.matches("[1-9]\\d{0,2}")) {
            throw new InvalidInputException("--threads must be a whole number from 1 to 999, not " + text);
        }
        return Integer.parseInt(text);
    }
}
