package io.farside.cli.console;

import io.farside.formats.field.ReadOptions;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.internal.options.Option;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Between options, which have camelCase names and text values, and the flags that stand for them. */
public final class Flags {
    public static final List<OptionInfo> READING = ReadOptions.options();

    private Flags() {}

    /** The flag for an option's camelCase name. */
    public static String flag(String name) {
        return "--" + name.replaceAll("(?=\\p{Upper})", "-").toLowerCase(Locale.ROOT);
    }

    /** Picocli takes help texts as format strings. */
    public static String literal(String text) {
        return text.replace("%", "%%");
    }

    public static CommandSpec add(CommandSpec command, List<List<OptionInfo>> groups) {
        groups.forEach(group -> group.forEach(option -> command.addOption(specification(option))));
        return command;
    }

    /** The word that must come first. */
    public static PositionalParamSpec firstWord(String label, String description) {
        return PositionalParamSpec.builder()
                .index("0")
                .arity("1")
                .required(true)
                .type(String.class)
                .paramLabel(label)
                .description(description)
                .build();
    }

    private static OptionSpec specification(OptionInfo option) {
        boolean repeatable = Option.REPEATABLE.stream().map(Option::key).anyMatch(option.name()::equals);
        OptionSpec.Builder builder = OptionSpec.builder(flag(option.name())).description(literal(option.description()));
        return option.label().isEmpty()
                ? builder.type(boolean.class).build()
                : builder.type(repeatable ? String[].class : String.class)
                        .arity(repeatable ? "1..*" : "1")
                        .paramLabel(option.label())
                        .build();
    }

    public static Map<String, String> given(List<OptionInfo> options, ParseResult parsed) {
        Map<String, String> values = new LinkedHashMap<>();
        for (OptionInfo option : options) {
            OptionSpec matched = parsed.matchedOption(flag(option.name()));
            if (matched != null) {
                Object given = matched.getValue();
                String value = given instanceof String[] list ? String.join(",", list) : given.toString();
                // An unset shell variable must not come to mean the current folder.
                if (value.isEmpty()) {
                    throw new InvalidInputException(matched.longestName() + " is empty");
                }
                values.put(option.name(), value);
            }
        }
        return values;
    }
}
