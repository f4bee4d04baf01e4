package io.farside.cli;

import io.farside.formats.field.ReadOptions;
import io.farside.solver.HistorySummary;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.ProblemInfo;
import io.farside.solver.SidewaysHeat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code farside solve sideways-heat}, whose input is a log and whose result is a table. */
final class SidewaysCommand {
    private static final ProblemInfo PROBLEM = SidewaysHeat.PROBLEM;
    private static final List<OptionInfo> OWN_OPTIONS = List.of(
            SettingsFile.OPTION,
            new OptionInfo(
                    "out",
                    "FILE",
                    "The result, as CSV with a row for each of the log's; a folder for a folder. Default: standard output."),
            new OptionInfo("summary", "FILE", "The noise, the resolution in seconds and the warnings, as JSON."),
            new OptionInfo("plot", "FILE", "The readings, and the surface's history with its band, as PNG."),
            new OptionInfo("threads", "N", "How many of a folder's logs to solve at once. Default: one for each core."),
            new OptionInfo("quiet", "", "Print only warnings and errors."));

    CommandSpec specification() {
        CommandSpec command = CommandSpec.wrapWithoutInspection(this);
        Stream.of(PROBLEM.inputs(), PROBLEM.options(), OWN_OPTIONS, Flags.READING)
                .flatMap(List::stream)
                .map(Flags::specification)
                .forEach(command::addOption);
        return command;
    }

    ExitStatus run(ParseResult parsed, Terminal terminal) throws IOException {
        Map<String, String> own = Flags.given(OWN_OPTIONS, parsed);
        Optional<SettingsFile> file = SettingsFile.named(own, PROBLEM);

        SidewaysRunner runner = new SidewaysRunner(
                SidewaysHeat.parse(SolveCommand.given(PROBLEM.options(), file, parsed)),
                ReadOptions.parse(SolveCommand.given(Flags.READING, file, parsed)),
                terminal);
        String log = Flags.given(PROBLEM.inputs(), parsed).get(SidewaysRunner.LOG);
        if (log == null) {
            throw new InvalidInputException("sideways-heat needs --log FILE; see farside solve sideways-heat --help");
        }
        if (own.getOrDefault("out", "").matches("(?is).*\\.(npy|nc|tiff?|asc|xlsx|json)")) {
            throw new InvalidInputException(
                    own.get("out") + ": the result of sideways-heat is a table, so name a .csv file");
        }
        own.put("format", "csv");
        Plan plan = new Plan(Map.of(SidewaysRunner.LOG, Path.of(log)), own);
        boolean quiet = Boolean.parseBoolean(own.get("quiet"));
        int threads = SolveCommand.threads(own.get("threads"));
        if (plan.isFolder()) {
            return new FolderRun(runner::run, terminal, quiet).run(plan.jobs(), threads);
        }
        HistorySummary summary = runner.run(plan.jobs().get(0), "");
        if (!quiet) {
            terminal.say("noise        "
                    + summary.inputs().stream()
                            .map(input -> String.format(Locale.ROOT, "%.3g in %s", input.noise(), input.name()))
                            .collect(Collectors.joining(", ")));
            terminal.say(String.format(Locale.ROOT, "resolution   %.3g s", summary.resolution()));
            terminal.say(String.format(
                    Locale.ROOT, "uncertainty  %.3g rms in the surface temperature", summary.uncertainty()));
        }
        return ExitStatus.ANSWERED;
    }
}
