package io.farside.cli;

import io.farside.formats.Inspector;
import io.farside.formats.field.ReadOptions;
import io.farside.solver.OptionInfo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** {@code farside inspect FILE}: shows how a file is understood. */
final class InspectCommand {
    private static final OptionInfo JSON = new OptionInfo("json", "", "Print JSON, for programs.");

    CommandSpec specification() {
        CommandSpec command = CommandSpec.wrapWithoutInspection(this)
                .addPositional(PositionalParamSpec.builder()
                        .index("0")
                        .arity("1")
                        .required(true)
                        .type(String.class)
                        .paramLabel("FILE")
                        .description("A grid, a table or a log.")
                        .build())
                .addOption(Flags.specification(JSON));
        Flags.READING.forEach(option -> command.addOption(Flags.specification(option)));
        return command;
    }

    ExitStatus run(ParseResult parsed, Terminal terminal) throws IOException {
        Map<String, Object> facts = Inspector.describe(
                Path.of(parsed.matchedPositionalValue(0, "")), ReadOptions.parse(Flags.given(Flags.READING, parsed)));
        if (parsed.matchedOptionValue(Commands.flag(JSON.name()), false)) {
            JsonOutput.write(facts, terminal.out());
        } else {
            for (String line : DescriptionText.lines(facts)) {
                terminal.out().write((Terminal.harmless(line) + "\n").getBytes(StandardCharsets.UTF_8));
            }
        }
        return ExitStatus.ANSWERED;
    }
}
