package io.farside.cli;

import io.farside.formats.field.ReadOptions;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.internal.options.Option;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Between options, which have camelCase names and text values, and the flags that stand for them. */
final class Flags {
    static final List<OptionInfo> READING = ReadOptions.options();

    private Flags() {}

    static OptionSpec specification(OptionInfo option) {
        boolean repeatable = Option.REPEATABLE.stream().map(Option::key).anyMatch(option.name()::equals);
        OptionSpec.Builder builder =
                OptionSpec.builder(Commands.flag(option.name())).description(Commands.literal(option.description()));
        return option.label().isEmpty()
                ? builder.type(boolean.class).build()
                : builder.type(repeatable ? String[].class : String.class)
                        .arity(repeatable ? "1..*" : "1")
                        .paramLabel(option.label())
                        .build();
    }

    static Map<String, String> given(List<OptionInfo> options, ParseResult parsed) {
        Map<String, String> values = new LinkedHashMap<>();
        for (OptionInfo option : options) {
            OptionSpec matched = parsed.matchedOption(Commands.flag(option.name()));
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
