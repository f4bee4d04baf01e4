package io.farside.cli;

import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.ProblemType;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The tree of commands. It is built from the solver's own list of problems, so a new option needs no change here. */
final class Commands {
    static final String COMPLETION = "completion";

    private Commands() {}

    static CommandLine build() {
        CommandSpec solve = described(
                CommandSpec.create(),
                "Solve one file, or each file in a folder. With --settings FILE, that file can name the problem.");
        solve.usageMessage().synopsisSubcommandLabel("PROBLEM").commandListHeading("%nProblems:%n");
        for (ProblemType problem : Problems.ALL) {
            solve.addSubcommand(
                    problem.info().name(),
                    described(
                            new SolveCommand(problem).specification(),
                            problem.info().description()));
        }
        CommandSpec root = described(CommandSpec.create(), "Recovers hidden fields from noisy sensors.")
                .name("farside")
                .version("farside "
                        + Objects.requireNonNullElse(
                                Main.class.getPackage().getImplementationVersion(), "(unpackaged)"))
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Show the version.")
                        .build())
                .addSubcommand("solve", solve)
                .addSubcommand(
                        "inspect", described(new InspectCommand().specification(), "Show how a file is understood."))
                .addSubcommand(
                        "send",
                        described(
                                new SendCommand().specification(),
                                "Post files, or replay a log, to a running pipeline."))
                .addSubcommand("up", described(up(), "Run the four services and Kafka in one process."))
                .addSubcommand(
                        "service", described(service(), "Run ingest, iterate, optimize or report against your Kafka."))
                .addSubcommand(
                        "prepare",
                        described(CommandSpec.create(), "Make later commands start faster, once after installing."))
                .addSubcommand(
                        COMPLETION,
                        described(CommandSpec.create(), "Print a script that completes commands and flags in bash."));
        CommandLine commands = new CommandLine(root).setExpandAtFiles(false);
        Examples.addTo(commands);
        return commands;
    }

    /** The launcher starts another program for this command and the next. Their words are here to be completed. */
    private static CommandSpec up() {
        CommandSpec up =
                CommandSpec.create().addOption(OptionSpec.builder("--demo").build());
        for (String flag : List.of("--port", "--host", "--data", "--kafka-port", "--mqtt")) {
            up.addOption(OptionSpec.builder(flag).type(String.class).build());
        }
        return up;
    }

    private static CommandSpec service() {
        CommandSpec service = CommandSpec.create();
        List.of("ingest", "iterate", "optimize", "report")
                .forEach(name -> service.addSubcommand(name, CommandSpec.create()));
        return service;
    }

    /** The flag for an option's camelCase name. */
    static String flag(String name) {
        return "--" + name.replaceAll("(?=\\p{Upper})", "-").toLowerCase(Locale.ROOT);
    }

    /** Picocli takes help texts as format strings. */
    static String literal(String text) {
        return text.replace("%", "%%");
    }

    private static CommandSpec described(CommandSpec command, String description) {
        command.usageMessage()
                .description(literal(description))
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(100)
                .longOptionsMaxWidth(26);
        return command.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }
}
